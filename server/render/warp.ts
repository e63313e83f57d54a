import type { Point } from '../../processing/geodesy/box.ts';
import type { Crs } from '../../processing/geodesy/crs.ts';
import { quietTransform } from '../../processing/geodesy/transform.ts';
import { clamp, extent } from '../../processing/numeric/statistics.ts';
import { applyAffine, invertAffine } from '../../processing/raster/placement.ts';
import { sampleAt } from '../../processing/raster/sampling.ts';
import { type Mesh, meshOf } from './mesh.ts';
import type { Patch, RasterSource } from './raster-source.ts';
import type { View } from './view.ts';

function resample(view: View, mesh: Mesh, patch: Patch, levelWidth: number, levelHeight: number): Float32Array {
  const values = new Float32Array(view.width * view.height).fill(Number.NaN);
  const { step } = mesh;
  // The nodes in the patch's pixels, whose centres are at whole numbers.
  const nodeX = mesh.u.map((u) => u * levelWidth - 0.5 - patch.left);
  const nodeY = mesh.v.map((v) => v * levelHeight - 0.5 - patch.top);
  const lastRow = Math.min(mesh.top + (mesh.height - 1) * step, view.height);
  for (let row = mesh.top; row < lastRow; row++) {
    const down = ((row % step) + 0.5) / step;
    const between = (nodes: Float64Array, node: number) =>
      nodes[node] + down * (nodes[node + mesh.width] - nodes[node]);
    for (let cell = 0; cell < mesh.width - 1; cell++) {
      const node = Math.floor((row - mesh.top) / step) * mesh.width + cell;
      const x = between(nodeX, node);
      const y = between(nodeY, node);
      const stepX = (between(nodeX, node + 1) - x) / step;
      const stepY = (between(nodeY, node + 1) - y) / step;
      const column = mesh.left + cell * step;
      for (let i = 0; i < step && column + i < view.width; i++) {
        values[row * view.width + column + i] = sampleAt(patch, x + (i + 0.5) * stepX, y + (i + 0.5) * stepY);
      }
    }
  }
  return values;
}

/** A raster's values at the pixels of a view, from the overview that suits its scale. Undefined if the view misses it. */
export async function warp(
  source: RasterSource,
  view: View,
  mesh = meshOf(view, source),
): Promise<Float32Array | undefined> {
  if (!mesh) return undefined;
  const levels = await source.levels();
  const level = clamp(Math.floor(Math.log2(mesh.shrink) + 0.25), 0, levels.length - 1);
  const { width, height } = levels[level];
  // The margin lets a tile's edge interpolate from beyond it, so that there is no seam.
  const range = (shares: Float64Array, size: number) => {
    const [low, high] = extent(shares);
    return [clamp(Math.floor(low * size) - 2, -1, size), clamp(Math.ceil(high * size) + 2, 0, size + 1)];
  };
  const [[left, right], [top, bottom]] = [range(mesh.u, width), range(mesh.v, height)];
  if (!(right - left > 1 && bottom - top > 1)) return undefined;
  return resample(view, mesh, await source.readPatch(level, left, top, right - left, bottom - top), width, height);
}

/** The value of the one pixel, at full resolution, that holds a place. NaN off the data. */
export async function pixelAt(source: RasterSource, crs: Crs, [x, y]: Point): Promise<number> {
  const { placement } = source;
  const pixel = applyAffine(invertAffine(placement.transform), ...quietTransform(crs, placement.crs)(x, y));
  const [column, row] = pixel.map(Math.floor);
  const isInside = column >= 0 && row >= 0 && column < placement.width && row < placement.height;
  return isInside ? (await source.readPatch(0, column, row, 1, 1)).values[0] : Number.NaN;
}
