import type { Feature, Geometry, Position } from 'geojson';
import type { Point } from '../geodesy/box.ts';
import type { Crs } from '../geodesy/crs.ts';
import { round } from '../numeric/statistics.ts';
import type { Warn } from '../reporter.ts';
import type { DetectedKind } from './detection.ts';

export type FeatureKind = DetectedKind | 'track';

export type RadarFeature = Feature<
  Geometry,
  { kind: FeatureKind; profile: string; [name: string]: string | number | boolean }
>;

/** A GeoJSON position. Seven decimals are a centimetre. */
export function lonLatOf(crs: Crs, [x, y]: Point, warn?: Warn): Position {
  return crs.toWgs84(x, y, warn).map((degrees) => round(degrees, 7));
}
