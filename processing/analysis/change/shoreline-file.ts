import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import type { Feature } from 'geojson';
import { InputError, locate } from '../../errors.ts';
import type { Crs } from '../../geodesy/crs.ts';
import { splitRuns } from '../../numeric/sequences.ts';
import { type DateOrder, dateToSeconds, findDate, findDateTime } from '../../readers/text/dates.ts';
import { parseNumber } from '../../readers/text/numbers.ts';
import { findSource } from '../../references/detect.ts';
import { type ReadFeatures, readFeatures } from '../../references/read-features.ts';
import { withSourceFile } from '../../references/source-file.ts';
import type { Reporter } from '../../reporter.ts';
import { lengthOf } from '../../vector/polyline.ts';
import { quoted } from '../../wording.ts';
import { linesIn } from '../radar-lines.ts';
import type { Shoreline } from './model.ts';
import { SECONDS_PER_YEAR } from './rates.ts';

export interface ShorelineFields {
  /** Default: a field called date, datum, time or year. */
  dateField?: string;
  /** For dates such as 01/02/2001, where no date in the file tells. */
  dateOrder?: DateOrder;
  /** Default: a field called uncy or uncertainty. */
  uncertaintyField?: string;
  /** For lines that state none. Default 10. */
  uncertaintyM?: number;
  /** Default: a field called water_level or tide. */
  waterLevelField?: string;
}

export const DEFAULT_UNCERTAINTY_M = 10;
/** CoastSat can give a shoreline as points. It is broken where they are further apart than this. */
const MAX_POINT_GAP_M = 50;

/** The features of any file of lines. `crs` is for one that names none. */
export function readLineFile(path: string, crs: string | undefined, reporter: Reporter): Promise<ReadFeatures> {
  return withSourceFile(path, tmpdir(), async (gdal) => {
    const read = await readFeatures(await findSource(path, gdal.folder), { gdal, reporter, fallbackCrs: crs });
    if (read) return read;
    throw new InputError({ problem: 'it holds no lines', remedy: 'Give GeoJSON, a Shapefile or a GeoPackage' });
  });
}

/** The field that was asked for, in any letter case; else the first whose name fits one of the patterns. */
export function fieldOf(features: Feature[], asked: string | undefined, ...patterns: RegExp[]): string | undefined {
  const names = [...new Set(features.flatMap(({ properties }) => Object.keys(properties ?? {})))];
  if (asked === undefined) return patterns.map((pattern) => names.find((name) => pattern.test(name))).find(Boolean);
  const found =
    names.find((name) => name === asked) ?? names.find((name) => name.toLowerCase() === asked.toLowerCase());
  if (found) return found;
  throw new InputError({
    problem: `it has no field ${quoted(asked)}`,
    remedy: names.length > 0 ? `Choose among ${names.join(', ')}` : 'Export it with its attributes',
  });
}

/** One date that can be read in only one way settles it for the whole file. */
function orderOf(texts: string[]): DateOrder | undefined {
  const pairs = texts.flatMap((text) =>
    /^\s*(\d\d?)[/-](\d\d?)[/-]\d{4}/.exec(text) ? [text.trim().split(/[/-]/).map(Number)] : [],
  );
  const [isDayFirst, isMonthFirst] = [0, 1].map((place) => pairs.some((pair) => pair[place] > 12));
  return isDayFirst === isMonthFirst ? undefined : isDayFirst ? 'dmy' : 'mdy';
}

/** A bare year stands for its first of July, as in DSAS. */
function timeOf(text: string, order: DateOrder | undefined): number {
  const year = parseNumber(text);
  if (year >= 1600 && year <= 2200)
    return Number.isInteger(year)
      ? dateToSeconds(year, 7, 1)
      : dateToSeconds(Math.floor(year), 1, 1) + (year % 1) * SECONDS_PER_YEAR;
  try {
    const timeS = findDateTime(text, order);
    return Number.isNaN(timeS) ? findDate(text, order) : timeS;
  } catch (error) {
    throw error instanceof InputError
      ? new InputError({ ...error.details, remedy: 'Pass --date-order dmy or mdy' })
      : error;
  }
}

function linesOfShore(feature: Feature, crs: Crs): Shoreline['points'][] {
  const { geometry } = feature;
  if (geometry.type !== 'MultiPoint') return linesIn(crs, feature);
  const points = geometry.coordinates.map(([lonDeg, latDeg]) => crs.fromWgs84(lonDeg, latDeg));
  return splitRuns(points.length, (i) => lengthOf(points.slice(i - 1, i + 1)) > MAX_POINT_GAP_M)
    .map(({ start, end }) => points.slice(start, end))
    .filter(({ length }) => length > 1);
}

/** `assumedCount` is that of the features which state no uncertainty. */
export function shorelinesOf(
  path: string,
  features: Feature[],
  crs: Crs,
  fields: ShorelineFields,
): { shorelines: Shoreline[]; assumedCount: number } {
  try {
    const dateField = fieldOf(features, fields.dateField, /^(date|datum)_?$/i, /^(date_?)?time$/i, /^(year|jahr)_?$/i);
    if (!dateField)
      throw new InputError({
        problem: 'no field is called date, time or year',
        remedy: "Name the one with each line's date with --date-field",
      });
    const uncertaintyField = fieldOf(
      features,
      fields.uncertaintyField,
      /^(uncy|unc|uncert(ainty)?(_m)?|unsicherheit)$/i,
    );
    const levelField = fieldOf(features, fields.waterLevelField, /^(water_?level(_m)?|tide|wasserstand)$/i);
    const texts = features.map(({ properties }) => String(properties?.[dateField] ?? ''));
    const order = fields.dateOrder ?? orderOf(texts);
    let assumedCount = 0;
    const shorelines = features.flatMap((feature, i) => {
      const timeS = timeOf(texts[i], order);
      if (Number.isNaN(timeS))
        throw new InputError({
          place: `feature ${i + 1}`,
          problem: `${quoted(texts[i])} in ${dateField} is not a date`,
          remedy: 'Write it as 2001-09-13, or as a year',
        });
      const [statedM, levelM] = [uncertaintyField, levelField].map((field) =>
        parseNumber(String(field && feature.properties?.[field])),
      );
      if (!(statedM > 0)) assumedCount++;
      const common = {
        timeS,
        source: basename(path),
        uncertaintyM: statedM > 0 ? statedM : (fields.uncertaintyM ?? DEFAULT_UNCERTAINTY_M),
        waterLevelM: Number.isNaN(levelM) ? undefined : levelM,
      };
      return linesOfShore(feature, crs).map((points) => ({ points, ...common }));
    });
    return { shorelines, assumedCount };
  } catch (error) {
    throw locate(error, path);
  }
}
