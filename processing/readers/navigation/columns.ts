import { wrap360 } from '../../numeric/angles.ts';
import { spreadStamps } from '../stamps.ts';
import { parseDegrees, parseNumber } from '../text/numbers.ts';
import { addBearing, addPosition, addSample, emptyLog, type NavigationLog } from './log.ts';

export const NAVIGATION_COLUMNS = {
  latitude: ['latitude', 'lat', 'breite', 'breitengrad', 'geogrbreite', 'geobreite', 'geographischebreite'],
  longitude: [
    'longitude',
    'lon',
    'long',
    'lng',
    'laenge',
    'lange',
    'laengengrad',
    'geogrlaenge',
    'geolaenge',
    'geographischelaenge',
  ],
  easting: ['easting', 'rechtswert', 'ostwert', 'rechts', 'east', 'ost', 'rw', 'x'],
  northing: ['northing', 'hochwert', 'nordwert', 'hoch', 'north', 'nord', 'hw', 'y'],
  heading: [
    'trueheading',
    'headingtrue',
    'heading',
    'hdt',
    'gyro',
    'hdg',
    'kreisel',
    'kreiselkurs',
    'kreiselkompass',
    'steuerkurs',
    'rechtweisenderkurs',
    'rwk',
  ],
  magneticHeading: ['magneticheading', 'headingmagnetic', 'headingm', 'hdgm', 'hdm', 'missweisenderkurs', 'mwk'],
  // A bare "Kurs" or "course" may be either; taking it for the heading would turn the map by the drift angle.
  course: ['cog', 'courseoverground', 'kursuebergrund', 'kueg', 'course', 'kurs'],
  depth: ['depth', 'waterdepth', 'tiefe', 'wassertiefe', 'echolot'],
} as const;

export type NavigationColumns = Partial<Record<keyof typeof NAVIGATION_COLUMNS, number>>;

export function hasPositionColumns({ latitude, longitude, easting, northing }: NavigationColumns): boolean {
  return (latitude !== undefined && longitude !== undefined) || (easting !== undefined && northing !== undefined);
}

/** One row of a tabular log. What the row lacks is NaN. */
export interface NavigationRow {
  stampS: number;
  x: number;
  y: number;
  headingDeg: number;
  magneticHeadingDeg: number;
  courseDeg: number;
  depthM: number;
}

/** Latitude and longitude are preferred, since they leave no doubt about the CRS. */
export function coordinatesOf(columns: NavigationColumns): 'geographic' | 'projected' {
  return columns.latitude !== undefined && columns.longitude !== undefined ? 'geographic' : 'projected';
}

/** The hemisphere may stand with the number, in the next column, or in the header, as in "Longitude (°W)". */
function degreesIn(fields: string[], names: string[], column = -1): number {
  const degrees = parseDegrees(fields[column] ?? '');
  const isNegative =
    /^(s|w|south|west|süd)$/i.test(fields[column + 1] ?? '') ||
    /[[(°\s_](s|w|south|west|süd)[\])]?$/i.test(names[column] ?? '');
  return isNegative && !/[NSEWO]/i.test(fields[column]) ? -Math.abs(degrees) : degrees;
}

export function navigationRow(
  fields: string[],
  { columns, names }: { columns: NavigationColumns; names: string[] },
  stampS: number,
): NavigationRow {
  const read = (column: number | undefined, parse = parseNumber) =>
    column === undefined ? Number.NaN : parse(fields[column] ?? '');
  const isGeographic = coordinatesOf(columns) === 'geographic';
  return {
    stampS,
    x: isGeographic ? degreesIn(fields, names, columns.longitude) : read(columns.easting),
    y: isGeographic ? degreesIn(fields, names, columns.latitude) : read(columns.northing),
    headingDeg: read(columns.heading, parseDegrees),
    magneticHeadingDeg: read(columns.magneticHeading, parseDegrees),
    courseDeg: read(columns.course, parseDegrees),
    depthM: read(columns.depth),
  };
}

/** Some loggers count headings from -180° to 180°; others write -1 or -9 for a dropout. */
function usesSignedHeadings(rows: NavigationRow[]): boolean {
  const negatives = new Set(rows.map((row) => row.headingDeg).filter((value) => value < 0 && value >= -180));
  return negatives.size > 2 && !rows.some((row) => row.headingDeg > 180 && row.headingDeg <= 360);
}

export function logFromRows(
  rows: NavigationRow[],
  name: string,
  format: string,
  coordinates: NavigationLog['coordinates'],
): NavigationLog {
  const log = emptyLog(name, format, coordinates);
  const timeS = spreadStamps(rows.map((row) => row.stampS));
  const isSigned = usesSignedHeadings(rows);
  for (const [i, row] of rows.entries()) {
    addPosition(log, timeS[i], row.x, row.y);
    addBearing(
      log.trueHeadingsDeg,
      timeS[i],
      isSigned && Math.abs(row.headingDeg) <= 180 ? wrap360(row.headingDeg) : row.headingDeg,
    );
    addBearing(log.magneticHeadingsDeg, timeS[i], row.magneticHeadingDeg);
    addBearing(log.coursesDeg, timeS[i], row.courseDeg);
    addSample(log.depthsM, timeS[i], row.depthM);
  }
  return log;
}
