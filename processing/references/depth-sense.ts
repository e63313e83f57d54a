import type { Point } from '../geodesy/box.ts';
import { type Placement, pixelHolding } from '../raster/placement.ts';
import type { VerticalHints } from '../readers/grids/value-grid.ts';
import { shapeOf } from '../vector/shape.ts';
import { FEATURES_FILE } from '../workspace/item.ts';
import type { Vertical } from '../workspace/shelved-item.ts';
import type { Workspace } from '../workspace/workspace.ts';

type Sense = Pick<Vertical, 'positive' | 'positive_because'>;

/** The share of values on which a conclusion must rest. */
const NEARLY_ALL = 0.9;
const MIN_TRACK_POINTS = 20;
const MIN_DRAUGHT_M = 1;

/** Where the workspace's ships have sailed, in WGS 84. */
export function trackPoints(workspace: Workspace): Point[] {
  return workspace.readItems().flatMap(({ id }) => {
    try {
      const features = workspace.readFeatures('profiles', id, FEATURES_FILE);
      // A radar at rest may stand on land.
      const tracks = features.filter(({ properties }) => properties?.kind === 'track' && properties.length_m > 100);
      return tracks.flatMap(({ geometry }) => shapeOf(geometry)?.parts.flat() ?? []);
    } catch {
      return [];
    }
  });
}

function shareOf(values: Iterable<number>, holds: (value: number) => boolean): number {
  let [count, total] = [0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    total++;
    if (holds(value)) count++;
  }
  return count / total;
}

/** A ship floats, so the values under its track are those of water. */
export function senseUnderTracks(values: Float32Array, placement: Placement, tracks: Point[]): Sense | undefined {
  const under = tracks
    .map((lonLat) => pixelHolding(placement, placement.crs.fromWgs84(...lonLat)))
    .map((pixel) => (pixel ? values[pixel[1] * placement.width + pixel[0]] : Number.NaN))
    .filter(Number.isFinite);
  if (under.length < MIN_TRACK_POINTS) return undefined;
  if (shareOf(under, (value) => value < -MIN_DRAUGHT_M) > NEARLY_ALL)
    return { positive: 'up', positive_because: "the values under the ship's track are negative" };
  if (shareOf(under, (value) => value > MIN_DRAUGHT_M) > NEARLY_ALL)
    return { positive: 'down', positive_because: "the values under the ship's track are positive" };
  return undefined;
}

/** Which way a model's values count, from the surest evidence that there is. */
export function inferSense(
  values: Float32Array,
  { positive, label = '' }: VerticalHints,
  underTracks: Sense | undefined,
): Sense {
  if (positive) return { positive, positive_because: 'the file says so' };
  if (underTracks) return underTracks;
  const negativeShare = shareOf(values, (value) => value < 0);
  // Also under the name "depth", which is often negative.
  if (negativeShare > NEARLY_ALL) return { positive: 'up', positive_because: 'nearly all values are negative' };
  if (/depth|tiefe/i.test(label) && negativeShare < 0.5)
    return { positive: 'down', positive_because: `the values are called "${label}"` };
  if (/elev|height|h(ö|oe)he/i.test(label))
    return { positive: 'up', positive_because: `the values are called "${label}"` };
  return { positive: negativeShare < 0.01 ? 'down' : 'up', positive_because: 'assumed' };
}
