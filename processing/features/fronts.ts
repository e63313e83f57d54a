import type { Point } from '../geodesy/box.ts';
import { distanceTo } from '../raster/distance.ts';
import { SCALE_SIGMAS, waveletScales } from '../raster/wavelet.ts';
import { confidenceOf, type Detection } from './detection.ts';
import type { Land } from './land.ts';
import { dot, isClosed, lengthOf, moved, normalsOf, resample, runsWhere } from './polyline.ts';
import { refineStep, STATION_PIXELS } from './refine.ts';
import { outlinesAt, type Scene } from './scene.ts';

/** The cosine of the most oblique angle at which a shore still faces the radar. */
const FACING = 0.3;
/** A front goes on across an oblique stretch of this many times the scale at which it was smoothed. */
const BRIDGED_SCALES = 4;
const FEWEST_STATIONS = 15;
/** A thresholded display shows where high ground starts, which may be behind the waterline. */
const THRESHOLDED_CONFIDENCE = 0.6;

/** The rough seaward outline of the land where it faces the radar, with the sea on its right. */
export function landFronts(scene: Scene, { certain, behind }: Land): Point[][] {
  if (!certain.includes(1)) return [];
  const scale = scene.isThresholded ? 2 : 4;
  const mask = scene.scales[0].values.map((level, pixel) => (Number.isNaN(level) ? Number.NaN : behind[pixel]));
  const smoothed = waveletScales({ ...scene.scales[0], values: mask }, scale)[scale];
  const reach = 2 * SCALE_SIGMAS[scale];
  const toLand = distanceTo((pixel) => certain[pixel] === 1, scene.width, scene.height, reach + 1);
  return outlinesAt(smoothed, 0.5)
    .flat()
    .flatMap((outline) => {
      const ring = resample(outline, STATION_PIXELS);
      const normals = normalsOf(ring);
      const faces = ring.map(
        (point, i) =>
          toLand[scene.pixelAt(point)] <= reach &&
          scene.hasData(point) &&
          -dot(normals[i], scene.lookAt(point)) > FACING,
      );
      // A ring may start in the middle of a front, so it is turned to start at its longest stretch without one.
      const [gap] = runsWhere(faces.map((face) => !face)).sort((a, b) => b.end - b.start - (a.end - a.start));
      const order = [...ring.keys()].map((i) => (gap && isClosed(ring) ? (i + gap.end - 1) % (ring.length - 1) : i));
      return runsWhere(
        order.map((i) => faces[i]),
        BRIDGED_SCALES * SCALE_SIGMAS[scale],
      )
        .filter(({ start, end }) => end - start >= FEWEST_STATIONS)
        .map(({ start, end }) => order.slice(start, end).map((i) => ring[i]));
    });
}

/** On a thresholded display neither sea nor beach has an echo, and the near side of the land's is all there is. */
export function thresholdedCoast(scene: Scene, front: Point[]): Detection {
  const normals = normalsOf(front);
  const contrast =
    front.reduce((sum, point, i) => sum + (scene.levelAt(1, moved(point, normals[i], -3)) || 0), 0) / front.length;
  const points = refineStep(scene, front, contrast);
  return {
    kind: 'coastline',
    points,
    contrast,
    confidence: THRESHOLDED_CONFIDENCE * confidenceOf(contrast, lengthOf(points)),
  };
}
