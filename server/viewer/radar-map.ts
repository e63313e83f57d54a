import { defaults as defaultControls, ScaleLine } from 'ol/control.js';
import type BaseLayer from 'ol/layer/Base.js';
import OlMap from 'ol/Map.js';
import { getPointResolution } from 'ol/proj.js';
import View from 'ol/View.js';
import { boxAround, boxOutline } from '../../processing/geodesy/box.ts';
import { type Crs, resolveCrs, WEB_MERCATOR } from '../../processing/geodesy/crs.ts';
import { DEFAULT_RAMP, type RampName } from '../../styles/ramps.ts';
import type { LayerEntry, TileSet } from '../clients/layer-list-types.ts';
import { archiveLayer, featureLayer, rasterLayer } from './map-layers.ts';
import { positionText, projectionOf } from './projections.ts';

export const WEB_MERCATOR_GRID = 'WebMercatorQuad';

/** The map, and what it shows. */
export class RadarMap {
  readonly visible = new Set<string>();
  ramp: RampName = DEFAULT_RAMP;
  /** How the mosaic joins its profiles. */
  rule = 'best';
  grid = WEB_MERCATOR_GRID;
  #crs: Crs = WEB_MERCATOR;
  readonly #entries: LayerEntry[];
  readonly #map: OlMap;
  readonly #built = new Map<string, BaseLayer>();

  constructor(target: HTMLElement, position: HTMLElement, entries: LayerEntry[]) {
    this.#entries = entries;
    this.#map = new OlMap({
      target,
      controls: defaultControls({ attribution: false, rotate: false }).extend([new ScaleLine()]),
    });
    this.#map.on('pointermove', ({ coordinate: [x, y] }) => {
      position.textContent = positionText(this.#crs, x, y);
    });
    // For scripts that wait until the map is drawn.
    this.#map.on('loadstart', () => target.setAttribute('aria-busy', 'true'));
    this.#map.on('rendercomplete', () => target.setAttribute('aria-busy', 'false'));
  }

  tileSetOf(entry: LayerEntry): TileSet | undefined {
    return entry.tiles[this.grid];
  }

  /** Changes the projection, and keeps the place and the scale. */
  setGrid(grid: string): void {
    const before = this.#map.getView();
    const [centre, resolution] = [before.getCenter(), before.getResolution()];
    const crs = resolveCrs(this.#entries.find(({ tiles }) => tiles[grid])?.tiles[grid].crs ?? WEB_MERCATOR.id);
    const projection = projectionOf(crs);
    const view = new View({
      projection,
      maxResolution: 160_000,
      minResolution: 0.05,
      enableRotation: false,
      multiWorld: true,
    });
    if (centre && resolution) {
      const center = crs.fromWgs84(...this.#crs.toWgs84(centre[0], centre[1]));
      view.setCenter(center);
      view.setResolution(
        getPointResolution(before.getProjection(), resolution, centre) / getPointResolution(projection, 1, center),
      );
    }
    [this.grid, this.#crs] = [grid, crs];
    this.#map.setView(view);
    this.redraw();
  }

  /** Whether any of these layers lies in the present view. */
  shows(entries: LayerEntry[]): boolean {
    const [west, south, east, north] = this.#map.getView().calculateExtent();
    return entries.some((entry) => {
      const extent = this.tileSetOf(entry)?.extent;
      return extent && extent[0] < east && extent[2] > west && extent[1] < north && extent[3] > south;
    });
  }

  zoomTo(entries: LayerEntry[]): void {
    const outlines = entries
      .flatMap((entry) => this.tileSetOf(entry) ?? [])
      .flatMap(({ extent }) => boxOutline(extent, 1));
    if (outlines.length > 0) this.#map.getView().fit(boxAround(outlines), { padding: [24, 24, 24, 24] });
  }

  redraw(): void {
    const layers = this.#entries.flatMap((entry) => {
      const tileSet = this.tileSetOf(entry);
      if (!tileSet || !this.visible.has(entry.name)) return [];
      const query = `?style=${this.ramp}${entry.rules ? `&rule=${this.rule}` : ''}`;
      const key = `${entry.name} ${this.grid} ${entry.type === 'raster' ? query : ''}`;
      const layer =
        this.#built.get(key) ??
        (entry.type === 'vector'
          ? featureLayer(entry)
          : entry.archive
            ? archiveLayer(entry.archive, entry.tiles[WEB_MERCATOR_GRID])
            : rasterLayer(tileSet, projectionOf(this.#crs), query));
      this.#built.set(key, layer);
      return [layer];
    });
    this.#map.setLayers(layers);
  }
}
