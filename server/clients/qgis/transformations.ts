import { type Crs, crsOfCode } from '../../../processing/geodesy/crs.ts';
import { beta2007Pipeline } from '../../../processing/geodesy/pipeline.ts';

/** An entry of a QGIS project's transform context. */
export interface Transformation {
  source: string;
  destination: string;
  pipeline: string;
}

/** What features, tiles and German survey offices come in. */
const USUAL_CODES = [4326, 3857, 25832];

/** Between those of these systems that are Gauss-Krüger, and the others and the usual ones. */
export function transformationsAmong(crss: Crs[]): Transformation[] {
  const all = [...new Map([...crss, ...USUAL_CODES.map(crsOfCode)].map((crs) => [crs.id, crs])).values()];
  return all.flatMap((source) =>
    all.flatMap((destination) => {
      const pipeline = beta2007Pipeline(source, destination);
      return pipeline ? { source: source.id, destination: destination.id, pipeline } : [];
    }),
  );
}
