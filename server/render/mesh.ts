import { type Box, boxCentre } from '../../processing/geodesy/box.ts';
import type { Crs } from '../../processing/geodesy/crs.ts';
import { createTransform, transformBox } from '../../processing/geodesy/transform.ts';
import { clamp } from '../../processing/numeric/statistics.ts';
import { type Grid, gridBox } from '../../processing/raster/grid.ts';
import type { View } from './view.ts';

/** Exact transforms this many pixels apart, with straight lines between, are within a tenth of a pixel. */
export const MESH_PIXELS = 16;

/** Where the part of a view that a raster covers falls on that raster. */
export interface Mesh {
  /** The view's pixel at the first node. */
  left: number;
  top: number;
  /** In nodes. */
  width: number;
  height: number;
  /** Each node's place on the raster, as a share of the raster's width and height. */
  u: Float64Array;
  v: Float64Array;
  /** Raster pixels to one view pixel, at the raster's centre so that it is the same for neighbouring tiles. */
  shrink: number;
}

// Processing has already warned if a profile lies where the DHDN grid ends.
const quietly = (): void => {};

const coveredBoxes = new WeakMap<Grid, Map<string, Box>>();

/** Kept, since a mosaic asks each of its rasters on every tile. */
function coveredBox(grid: Grid, crs: Crs): Box {
  const byCrs = coveredBoxes.get(grid) ?? new Map<string, Box>();
  const box = byCrs.get(crs.id) ?? transformBox(gridBox(grid), createTransform(grid.crs, crs, quietly));
  coveredBoxes.set(grid, byCrs.set(crs.id, box));
  return box;
}

/** Undefined if the view misses the raster. */
export function meshOf(view: View, grid: Grid): Mesh | undefined {
  const [west, south, east, north] = view.box;
  const [pixelX, pixelY] = [(east - west) / view.width, (north - south) / view.height];
  const rasterBox = gridBox(grid);
  const [toView, toRaster] = [
    createTransform(grid.crs, view.crs, quietly),
    createTransform(view.crs, grid.crs, quietly),
  ];
  // Far from the raster its projection may fold over or fail, so the mesh keeps to where the raster is.
  const covered = coveredBox(grid, view.crs);
  const nodeRange = (from: number, to: number, size: number) => [
    Math.floor(clamp(from - 1, 0, size) / MESH_PIXELS),
    Math.ceil(clamp(to + 1, 0, size) / MESH_PIXELS),
  ];
  if (!(covered[0] < east && covered[2] > west && covered[1] < north && covered[3] > south)) return undefined;
  const [firstColumn, lastColumn] = nodeRange((covered[0] - west) / pixelX, (covered[2] - west) / pixelX, view.width);
  const [firstRow, lastRow] = nodeRange((north - covered[3]) / pixelY, (north - covered[1]) / pixelY, view.height);

  const [width, height] = [lastColumn - firstColumn + 1, lastRow - firstRow + 1];
  const [u, v] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let node = 0; node < u.length; node++) {
    const [column, row] = [firstColumn + (node % width), firstRow + Math.floor(node / width)];
    const [x, y] = toRaster(west + column * MESH_PIXELS * pixelX, north - row * MESH_PIXELS * pixelY);
    u[node] = Number.isFinite(x) ? (x - rasterBox[0]) / (rasterBox[2] - rasterBox[0]) : Number.NaN;
    v[node] = Number.isFinite(y) ? (rasterBox[3] - y) / (rasterBox[3] - rasterBox[1]) : Number.NaN;
  }
  const [centreX, centreY] = boxCentre(rasterBox);
  const [[x0, y0], [x1, y1]] = [toView(centreX, centreY), toView(centreX, centreY + grid.pixelSize)];
  const shrink = 1 / Math.hypot((x1 - x0) / pixelX, (y1 - y0) / pixelY);
  return { left: firstColumn * MESH_PIXELS, top: firstRow * MESH_PIXELS, width, height, u, v, shrink };
}
