import GeoJSON from 'ol/format/GeoJSON.js';
import type ImageTile from 'ol/ImageTile.js';
import type BaseLayer from 'ol/layer/Base.js';
import TileLayer from 'ol/layer/Tile.js';
import VectorLayer from 'ol/layer/Vector.js';
import type Projection from 'ol/proj/Projection.js';
import VectorSource from 'ol/source/Vector.js';
import XYZ from 'ol/source/XYZ.js';
import { Circle, Stroke, Style } from 'ol/style.js';
import TileState from 'ol/TileState.js';
import TileGrid from 'ol/tilegrid/TileGrid.js';
import { PMTiles } from 'pmtiles';
import { CASING, type MapSymbol, POINT_RADIUS_PX, ruleFor } from '../../styles/symbols.ts';
import type { LayerEntry, TileSet } from '../clients/layer-list-types.ts';

/** The server interpolates better than the browser enlarges. */
const EXTRA_ZOOM_LEVELS = 2;

function stylesOf({ colour, widthPx, dashPx }: MapSymbol): Style[] {
  const strokes = [
    new Stroke({ color: CASING.colour, width: widthPx + CASING.extraWidthPx }),
    new Stroke({ color: colour, width: widthPx, lineDash: dashPx }),
  ];
  return strokes.map((stroke) => new Style({ stroke, image: new Circle({ radius: POINT_RADIUS_PX, stroke }) }));
}

export function rasterLayer(
  { url, origin, span, extent, maxzoom }: TileSet,
  projection: Projection,
  query: string,
): BaseLayer {
  const resolutions = Array.from({ length: maxzoom + EXTRA_ZOOM_LEVELS + 1 }, (_, zoom) => span / 256 / 2 ** zoom);
  const tileGrid = new TileGrid({ origin, resolutions, extent });
  return new TileLayer({
    extent,
    source: new XYZ({ url: url + query, projection, tileGrid, wrapX: false, transition: 0, zDirection: -1 }),
  });
}

/** OpenLayers reprojects it where the map is not in Web Mercator. Its newer ImageTile source would need WebGL for that. */
export function archiveLayer(url: string, { maxzoom }: TileSet): BaseLayer {
  const archive = new PMTiles(new URL(url, location.href).href);
  const load = async (tile: ImageTile) => {
    const [zoom, column, row] = tile.getTileCoord();
    const found = await archive.getZxy(zoom, column, row);
    if (!found) return tile.setState(TileState.EMPTY);
    const image = tile.getImage() as HTMLImageElement;
    image.addEventListener('load', () => URL.revokeObjectURL(image.src));
    image.src = URL.createObjectURL(new Blob([found.data]));
  };
  const source = new XYZ({
    url: '{z}/{x}/{y}',
    tileLoadFunction: (tile) => load(tile as ImageTile).catch(() => tile.setState(TileState.ERROR)),
    maxZoom: maxzoom,
    wrapX: false,
    transition: 0,
    zDirection: -1,
    reprojectionErrorThreshold: 0.1,
  });
  return new TileLayer({ source });
}

export function featureLayer({ file, symbols = [] }: LayerEntry): BaseLayer {
  const styles = new Map<unknown, Style[]>(symbols.map((rule) => [rule, stylesOf(rule)]));
  return new VectorLayer({
    source: new VectorSource({ url: file, format: new GeoJSON() }),
    style: (feature) => styles.get(ruleFor(symbols, feature.getProperties())),
    zIndex: 1,
  });
}
