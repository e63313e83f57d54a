import type { FeatureLike } from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import type BaseLayer from 'ol/layer/Base.js';
import TileLayer from 'ol/layer/Tile.js';
import VectorLayer from 'ol/layer/Vector.js';
import type Projection from 'ol/proj/Projection.js';
import VectorSource from 'ol/source/Vector.js';
import XYZ from 'ol/source/XYZ.js';
import { Circle, Stroke, Style } from 'ol/style.js';
import TileGrid from 'ol/tilegrid/TileGrid.js';
import { CASING, type FeatureStyle, featureStyleOf } from '../../styles/features.ts';
import type { LayerEntry, TileSet } from '../routes/layer-list.ts';

/** The server interpolates better than the browser enlarges. */
const EXTRA_ZOOM_LEVELS = 2;
const POINT_RADIUS_PX = 6;

function stylesOf({ colour, widthPx, dashPx }: FeatureStyle): Style[] {
  const strokes = [
    new Stroke({ color: CASING.colour, width: widthPx + CASING.extraWidthPx }),
    new Stroke({ color: colour, width: widthPx, lineDash: dashPx }),
  ];
  return strokes.map((stroke) => new Style({ stroke, image: new Circle({ radius: POINT_RADIUS_PX, stroke }) }));
}

const styles = new Map<string, Style[]>();

function styleOf(feature: FeatureLike): Style[] | undefined {
  const style = featureStyleOf(feature.getProperties());
  const key = JSON.stringify(style);
  if (style && !styles.has(key)) styles.set(key, stylesOf(style));
  return styles.get(key);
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

export function featureLayer({ file }: LayerEntry): BaseLayer {
  return new VectorLayer({
    source: new VectorSource({ url: file, format: new GeoJSON() }),
    style: styleOf,
    zIndex: 1,
  });
}
