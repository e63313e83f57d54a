import type { Feature } from 'geojson';
import { InputError } from '../errors.ts';
import type { Point } from '../geodesy/box.ts';
import { type Crs, resolveCrs, WGS84 } from '../geodesy/crs.ts';

export interface GeoJsonFile {
  features: Partial<Feature>[];
  crs: Crs;
  /** A position of the file as a point, checked against its CRS. */
  pointOf(position: unknown): Point;
}

/** A feature collection, one feature or a bare geometry. */
export function parseGeoJson(text: string, path: string): GeoJsonFile {
  let json: { features?: unknown; coordinates?: unknown; crs?: { properties?: { name?: string } } };
  try {
    json = JSON.parse(text) ?? {};
  } catch (error) {
    throw new InputError({
      file: path,
      problem: `this is not valid JSON (${(error as Error).message.replace(/\s+/g, ' ')})`,
      remedy: 'Export it again as GeoJSON',
    });
  }
  // Before RFC 7946, GeoJSON could name its CRS, and QGIS still does so.
  const crsName = json.crs?.properties?.name;
  const crs = crsName && !/CRS84$/.test(crsName) ? resolveCrs(String(crsName)) : WGS84;
  return {
    features: (Array.isArray(json.features) ? json.features : [json.coordinates ? { geometry: json } : json]).filter(
      Boolean,
    ),
    crs,
    pointOf(position) {
      const [x, y] = Array.isArray(position) ? position.map((value) => Number(value ?? Number.NaN)) : [];
      if (crs.isGeographic ? Math.abs(x) <= 360 && Math.abs(y) <= 90 : Number.isFinite(x + y)) return [x, y];
      throw new InputError({
        file: path,
        problem: `${JSON.stringify(position)} is not a position in ${crs.name}`,
        remedy: 'Export the file in WGS 84, or with its "crs" member',
      });
    },
  };
}
