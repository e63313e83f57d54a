import { type Tiling, tilingsOf } from '../../layers/extent.ts';
import type { Layer } from '../../layers/layer.ts';
import { MAX_ZOOM, type TileGrid, type TileRange, tileRange } from '../../render/tile-grid.ts';

/** Levels offered beyond the finest detail, since the server interpolates better than a client enlarges. */
const EXTRA_LEVELS = 2;

/** The grids that some layer is offered in, each with its last level. Clients take that for the full resolution. */
export function matrixSetsOf(layers: Layer[]): { grid: TileGrid; lastZoom: number }[] {
  const sets = new Map<string, { grid: TileGrid; lastZoom: number }>();
  for (const { grid, nativeZoom } of layers.flatMap(tilingsOf)) {
    const lastZoom = Math.max(Math.min(nativeZoom + EXTRA_LEVELS, MAX_ZOOM), sets.get(grid.name)?.lastZoom ?? 0);
    sets.set(grid.name, { grid, lastZoom });
  }
  return [...sets.values()];
}

/** Undefined where they cannot be stated: the schema of WMTS 1.0.0 allows no last row or column of 0. */
export function limitsOf({ grid, box }: Tiling, zoom: number): TileRange | undefined {
  const range = tileRange(grid, zoom, box);
  return range[2] > 0 && range[3] > 0 ? range : undefined;
}
