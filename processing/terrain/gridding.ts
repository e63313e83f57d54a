import Delaunator from 'delaunator';
import { InputError } from '../errors.ts';
import { WGS84 } from '../geodesy/crs.ts';
import { metresPerDegree } from '../geodesy/local-frame.ts';
import { differences } from '../numeric/sequences.ts';
import { extent, median, niceStepAbove } from '../numeric/statistics.ts';
import { checkGridSize, MAX_DEM_CELLS, transformFromCentre, type ValueGrid } from '../readers/grids/value-grid.ts';
import type { Soundings } from '../readers/grids/xyz.ts';

export interface GriddingOptions {
  /** For scattered points. Default: about half their spacing. */
  cellM?: number;
  /** Points further apart than this are not joined. Default: 2.5 times the usual distance between points or lines. */
  maxGapM?: number;
}

/** The step on which all these coordinates lie, if there is one. They may have been rounded to a twentieth of it. */
function latticeOf(coordinates: Float64Array): { first: number; step: number; count: number } | undefined {
  const sorted = coordinates.toSorted();
  const [first, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  const gaps = differences(sorted).filter((gap) => gap > span * 1e-7);
  const usual = median(gaps);
  const count = gaps.reduce((sum, gap) => sum + Math.round(gap / usual), 1);
  const step = span / (count - 1);
  const isOnLattice = (value: number) => Math.abs((value - first) / step - Math.round((value - first) / step)) < 0.06;
  return sorted.every(isOnLattice) ? { first, step, count } : undefined;
}

/** Undefined unless the points are the nodes of a grid, in any order and with any holes. */
export function asRegularGrid({ x, y, z }: Soundings): ValueGrid | undefined {
  const [across, up] = [latticeOf(x), latticeOf(y)];
  if (!across || !up || across.count * up.count > Math.min(MAX_DEM_CELLS, 200 * z.length)) return undefined;
  const [width, height] = [across.count, up.count];
  const values = new Float32Array(width * height).fill(Number.NaN);
  const cells = Uint32Array.from(
    z,
    (_, i) =>
      (height - 1 - Math.round((y[i] - up.first) / up.step)) * width + Math.round((x[i] - across.first) / across.step),
  );
  for (const [i, cell] of cells.entries()) values[cell] = z[i];
  // Scattered points that were rounded to the metre lie on a lattice too, but have no neighbours on it.
  const hasNeighbour = (cell: number, step: number) =>
    Number.isFinite(values[cell - step]) || Number.isFinite(values[cell + step]);
  if (cells.filter((cell) => hasNeighbour(cell, 1) && hasNeighbour(cell, width)).length < 0.7 * z.length)
    return undefined;
  return {
    width,
    height,
    values,
    transform: transformFromCentre(across.first, up.first + (height - 1) * up.step, across.step, up.step),
  };
}

/** Linear within each triangle of the points' Delaunay net, so that no depth is invented beyond those sounded. */
export function gridScattered({ x, y, z }: Soundings, options: GriddingOptions): ValueGrid & Required<GriddingOptions> {
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  const isDegrees = east - west < 2 && Math.max(-west, east) <= 360 && Math.max(-south, north) <= 90;
  const [scaleX, scaleY] = isDegrees ? metresPerDegree(WGS84, (south + north) / 2) : [1, 1];
  // In metres, right and down from the north-western corner.
  const [u, v] = [x.map((value) => (value - west) * scaleX), y.map((value) => (north - value) * scaleY)];
  const { triangles } = new Delaunator(Float64Array.from({ length: 2 * z.length }, (_, i) => (i % 2 ? v : u)[i >> 1]));
  if (triangles.length === 0)
    throw new InputError({ problem: 'its points lie on one line', remedy: 'Give points that cover an area' });
  const perTriangle = (measure: (a: number, b: number, c: number) => number) =>
    Float64Array.from({ length: triangles.length / 3 }, (_, i) =>
      measure(triangles[3 * i], triangles[3 * i + 1], triangles[3 * i + 2]),
    );
  const side = (a: number, b: number) => Math.hypot(u[a] - u[b], v[a] - v[b]);
  const longest = perTriangle((a, b, c) => Math.max(side(a, b), side(b, c), side(c, a)));
  const twiceAreas = perTriangle((a, b, c) => (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a]));
  // By each point's longest side, which on survey lines is the one to the next line.
  const reachM = new Float64Array(z.length);
  for (const [i, point] of triangles.entries()) reachM[point] = Math.max(reachM[point], longest[Math.floor(i / 3)]);
  const { maxGapM = Number((2.5 * median(reachM.filter(Boolean))).toPrecision(2)) } = options;
  const coveredM2 = twiceAreas.reduce((sum, twice, i) => sum + (longest[i] > maxGapM ? 0 : Math.abs(twice) / 2), 0);
  const fittingM = Math.sqrt(((east - west) * scaleX * (north - south) * scaleY) / (MAX_DEM_CELLS / 4));
  const { cellM = niceStepAbove(Math.max(0.4 * Math.sqrt(coveredM2 / z.length), fittingM)) } = options;

  const [width, height] = [(east - west) * scaleX, (north - south) * scaleY].map(
    (spanM) => Math.floor(spanM / cellM) + 1,
  );
  checkGridSize(width, height);
  const values = new Float32Array(width * height).fill(Number.NaN);
  for (let i = 0; i < longest.length; i++) {
    if (longest[i] > maxGapM) continue;
    const [a, b, c] = [triangles[3 * i], triangles[3 * i + 1], triangles[3 * i + 2]];
    for (let row = Math.ceil(Math.min(v[a], v[b], v[c]) / cellM); row * cellM <= Math.max(v[a], v[b], v[c]); row++) {
      for (
        let column = Math.ceil(Math.min(u[a], u[b], u[c]) / cellM);
        column * cellM <= Math.max(u[a], u[b], u[c]);
        column++
      ) {
        const [du, dv] = [column * cellM - u[a], row * cellM - v[a]];
        const shareB = (du * (v[c] - v[a]) - dv * (u[c] - u[a])) / twiceAreas[i];
        const shareC = (dv * (u[b] - u[a]) - du * (v[b] - v[a])) / twiceAreas[i];
        if (Math.min(shareB, shareC, 1 - shareB - shareC) > -1e-9)
          values[row * width + column] = z[a] + shareB * (z[b] - z[a]) + shareC * (z[c] - z[a]);
      }
    }
  }
  return {
    width,
    height,
    values,
    transform: transformFromCentre(west, north, cellM / scaleX, cellM / scaleY),
    cellM,
    maxGapM,
  };
}
