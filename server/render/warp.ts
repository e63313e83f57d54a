import { clamp, extent } from '../../processing/numeric/statistics.ts';
import { sampleAt } from '../../processing/raster/sampling.ts';
import { MESH_PIXELS, type Mesh, meshOf } from './mesh.ts';
import type { Patch, RasterSource } from './raster-source.ts';
import type { View } from './view.ts';

function resample(view: View, mesh: Mesh, patch: Patch, levelWidth: number, levelHeight: number): Float32Array {
  const values = new Float32Array(view.width * view.height).fill(Number.NaN);
  // The nodes in the patch's pixels, whose centres are at whole numbers.
  const nodeX = mesh.u.map((u) => u * levelWidth - 0.5 - patch.left);
  const nodeY = mesh.v.map((v) => v * levelHeight - 0.5 - patch.top);
  const lastRow = Math.min(mesh.top + (mesh.height - 1) * MESH_PIXELS, view.height);
  for (let row = mesh.top; row < lastRow; row++) {
    const down = ((row % MESH_PIXELS) + 0.5) / MESH_PIXELS;
    const between = (nodes: Float64Array, node: number) =>
      nodes[node] + down * (nodes[node + mesh.width] - nodes[node]);
    for (let cell = 0; cell < mesh.width - 1; cell++) {
      const node = Math.floor((row - mesh.top) / MESH_PIXELS) * mesh.width + cell;
      const x = between(nodeX, node);
      const y = between(nodeY, node);
      const stepX = (between(nodeX, node + 1) - x) / MESH_PIXELS;
      const stepY = (between(nodeY, node + 1) - y) / MESH_PIXELS;
      const column = mesh.left + cell * MESH_PIXELS;
      for (let i = 0; i < MESH_PIXELS && column + i < view.width; i++) {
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
  mesh = meshOf(view, source.grid),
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
