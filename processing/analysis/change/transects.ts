import type { Feature } from 'geojson';
import { InputError } from '../../errors.ts';
import type { Point } from '../../geodesy/box.ts';
import type { Crs } from '../../geodesy/crs.ts';
import { RAD_PER_DEG } from '../../numeric/angles.ts';
import { parseDegrees } from '../../readers/text/numbers.ts';
import { dot, lengthOf, moved } from '../../vector/polyline.ts';
import { quoted } from '../../wording.ts';
import { LineIndex } from '../line-index.ts';
import { linesIn } from '../radar-lines.ts';
import { alongAxisOf, stationsAlong } from '../stations.ts';
import type { Shoreline, Transect } from './model.ts';
import { fieldOf } from './shoreline-file.ts';

/** The way to the sea from a place. */
export type SeaDirection = (from: Point) => Point;

const COMPASS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];
const MAX_TRANSECTS = 100_000;

/** From a point of the compass, or a place in the sea as "longitude,latitude". */
export function parseSeaDirection(text: string, crs: Crs): SeaDirection {
  const point = COMPASS.findIndex((name) =>
    [name.replace('-', ''), name.replace(/(\w)\w+-?/g, '$1')].includes(text.toLowerCase().replace('-', '')),
  );
  if (point >= 0) return () => [Math.sin(45 * point * RAD_PER_DEG), Math.cos(45 * point * RAD_PER_DEG)];
  const [lonDeg, latDeg, ...more] = text.split(',').map(parseDegrees);
  if (!(Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90) || more.length > 0)
    throw new InputError({
      problem: `${quoted(text)} does not say where the sea is`,
      remedy: 'Give a point of the compass such as north-west, or a place in the sea such as 8.3,55.0',
    });
  const [x, y] = crs.fromWgs84(lonDeg, latDeg);
  return ([fromX, fromY]) => [x - fromX, y - fromY];
}

export const middleOf = ({ origin, seaward, lengthM }: Transect): Point => moved(origin, seaward, lengthM / 2);

function withSeaOnRight({ points }: Shoreline, toSea: SeaDirection): Point[] {
  const lead = stationsAlong(points, 50, 100).reduce(
    (sum, { point, right }) => sum + dot(right, toSea(point)) / Math.hypot(...toSea(point)),
    0,
  );
  return lead >= 0 ? points : points.toReversed();
}

export interface Casting {
  spacingM: number;
  smoothingM: number;
  searchM: number;
}

/**
 * Transects square to a smoothed baseline. That is the longest line, continued by others where it ends. Radar lines come
 * first, since they know where the sea is.
 */
export function castTransects(
  shorelines: Shoreline[],
  toSea: SeaDirection | undefined,
  { spacingM, smoothingM, searchM }: Casting,
): Transect[] {
  const byLength = shorelines
    .filter(({ item }) => item || toSea)
    .map((line) => ({ line, lengthM: lengthOf(line.points) }));
  byLength.sort((a, b) => Number(!a.line.item) - Number(!b.line.item) || b.lengthM - a.lengthM);
  if (byLength.length === 0)
    throw new InputError({
      problem: 'nothing tells on which side of these lines the sea is',
      remedy: 'Pass --sea-to with a point of the compass or a place in the sea, or give --transects with --sea-at',
    });
  const runs: Transect[][] = [];
  // By squares of the search distance, so that a long coast does not hold each transect against all others.
  const cast = new Map<string, Transect[]>();
  const squareOf = ([x, y]: Point, right = 0, up = 0) =>
    `${Math.floor(x / (searchM + spacingM)) + right} ${Math.floor(y / (searchM + spacingM)) + up}`;
  const isTaken = (point: Point, seaward: Point) =>
    [0, 1, 2, 3, 4, 5, 6, 7, 8].some((square) =>
      cast.get(squareOf(point, (square % 3) - 1, Math.floor(square / 3) - 1))?.some((other) => {
        const [dx, dy] = moved(point, middleOf(other), -1);
        const [acrossM, asideM] = [dot([dx, dy], other.seaward), dot([dy, -dx], other.seaward)];
        return (
          dot(seaward, other.seaward) > -0.5 &&
          Math.abs(acrossM) < searchM &&
          Math.abs(asideM) < 0.75 * spacingM + 0.2 * Math.abs(acrossM)
        );
      }),
    );
  let count = 0;
  for (const { line } of byLength.filter(({ lengthM }, i) => i === 0 || lengthM >= 2 * spacingM)) {
    const stations = stationsAlong(
      line.item || !toSea ? line.points : withSeaOnRight(line, toSea),
      spacingM,
      smoothingM,
    );
    const isFree = stations.map(({ smoothed, right }) => !isTaken(smoothed, right));
    for (const [i, { smoothed, right }] of stations.entries()) {
      if (!isFree[i]) continue;
      if (++count > MAX_TRANSECTS)
        throw new InputError({
          problem: `a spacing of ${spacingM} m gives over ${MAX_TRANSECTS} transects`,
          remedy: 'Choose a larger --spacing',
        });
      const transect = { id: 0, origin: moved(smoothed, right, -searchM), seaward: right, lengthM: 2 * searchM };
      if (!isFree[i - 1]) runs.push([]);
      runs[runs.length - 1].push(transect);
      cast.set(squareOf(smoothed), [...(cast.get(squareOf(smoothed)) ?? []), transect]);
    }
  }
  const along = alongAxisOf(runs.flat().map(middleOf));
  const alongOf = (run: Transect[], at: number) => along(middleOf(run.at(at) ?? run[0]));
  return runs
    .map((run) => (alongOf(run, 0) <= alongOf(run, -1) ? run : run.toReversed()))
    .sort((a, b) => alongOf(a, 0) - alongOf(b, 0))
    .flat()
    .map((transect, i) => ({ ...transect, id: i + 1 }));
}

/**
 * The user's transects, each from its first point to its last, turned seaward: by the radar lines that it crosses, else
 * by `seaAt` or `toSea`. `turned` are those on which the radar contradicts `seaAt`.
 */
export function usersTransects(
  features: Feature[],
  crs: Crs,
  shorelines: Shoreline[],
  seaAt: 'start' | 'end' | undefined,
  toSea: SeaDirection | undefined,
): { transects: Transect[]; turned: Transect[] } {
  const idField = fieldOf(features, undefined, /^trans\w*id$/i, /^transe[ck]t$/i, /^(name|id|nr)$/i);
  const radar = new LineIndex(shorelines.filter(({ item }) => item));
  const drawn = features.map((feature, i) => {
    const points = linesIn(crs, feature).flat();
    const lengthM = points.length > 1 ? lengthOf([points[0], points[points.length - 1]]) : 0;
    if (lengthM === 0)
      throw new InputError({
        place: `feature ${i + 1}`,
        problem: 'it is no line from one place to another',
        remedy: 'Give each transect as a straight line',
      });
    const forward = moved(points[points.length - 1], points[0], -1).map((step) => step / lengthM) as Point;
    const byRadar = Math.sign(
      radar.crossings(points[0], forward, 0, lengthM).reduce((sum, { facing }) => sum + facing, 0),
    );
    const stated = seaAt ? (seaAt === 'end' ? 1 : -1) : Math.sign(toSea ? dot(forward, toSea(points[0])) : 0);
    return { id: (idField && feature.properties?.[idField]) ?? i + 1, points, lengthM, forward, byRadar, stated };
  });
  // One that no radar line crosses runs like the nearest that one does.
  const guides = drawn.filter(({ byRadar }) => byRadar !== 0);
  const transects = drawn.map(({ id, points, lengthM, forward, byRadar, stated }): Transect => {
    const distanceTo = (other: { points: Point[] }) => lengthOf([other.points[0], points[0]]);
    const guide =
      byRadar || stated || guides.length === 0
        ? undefined
        : guides.reduce((a, b) => (distanceTo(b) < distanceTo(a) ? b : a));
    const sign = byRadar || stated || (guide && guide.byRadar * (Math.sign(dot(guide.forward, forward)) || 1));
    if (!sign)
      throw new InputError({
        problem: 'nothing tells at which end of the transects the sea is',
        remedy: 'Pass --sea-at start or --sea-at end',
      });
    return {
      id,
      origin: sign > 0 ? points[0] : points[points.length - 1],
      seaward: [sign * forward[0], sign * forward[1]],
      lengthM,
      drawn: points,
    };
  });
  return { transects, turned: transects.filter((_, i) => drawn[i].byRadar * drawn[i].stated < 0) };
}
