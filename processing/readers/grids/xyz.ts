import { InputError } from '../../errors.ts';
import { looksNorthingFirst } from '../../geodesy/plausibility.ts';
import { median } from '../../numeric/statistics.ts';
import { counted, quoted } from '../../wording.ts';
import type { ReadOptions } from '../options.ts';
import { isBlankOrComment, readLines } from '../text/lines.ts';
import { parseNumber } from '../text/numbers.ts';
import { SkippedLines } from '../text/skipped-lines.ts';
import { BLANKS, findHeader, splitFields, type TableFormat } from '../text/table.ts';

export interface Soundings {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  /** The heading of the third column, if it has one. */
  label?: string;
}

const MAX_POINTS = 50e6;
const FORMAT: TableFormat<'x' | 'y' | 'z'> = {
  description: 'a table of depths',
  names: {
    x: [
      'easting',
      'east',
      'rechtswert',
      'rechts',
      'ostwert',
      'ost',
      'rw',
      'longitude',
      'lon',
      'long',
      'laenge',
      'x',
      'e',
    ],
    y: ['northing', 'north', 'hochwert', 'hoch', 'nordwert', 'nord', 'hw', 'latitude', 'lat', 'breite', 'y', 'n'],
    z: ['depth', 'tiefe', 'wassertiefe', 'elevation', 'elev', 'height', 'hoehe', 'z', 'h'],
  },
  isHeader: ({ x, y, z }) => x !== undefined && y !== undefined && z !== undefined,
};

interface Layout {
  delimiter: string;
  columns: number[];
  firstLine: number;
  label?: string;
}

/** Where the numbers start, and how they are parted. A comma parts them only if nothing else does. */
function layoutOf(lines: string[]): Layout | undefined {
  const header = findHeader(lines, FORMAT);
  const { x = 0, y = 1, z = 2 } = header?.columns ?? {};
  for (let i = header ? header.lineIndex + 1 : 0; i < Math.min(lines.length, 250); i++) {
    const numbersBy = (delimiter: string, line = lines[i]) =>
      splitFields(line ?? '', delimiter).map((field) => (field.endsWith(',') ? Number.NaN : parseNumber(field)));
    const delimiter = ['\t', ';', '|', BLANKS, ','].find((candidate) =>
      [x, y, z].every((column) => Number.isFinite(numbersBy(candidate)[column])),
    );
    if (!delimiter) continue;
    const rows = [0, 1, 2].map((ahead) => numbersBy(delimiter, lines[i + ahead]));
    const isNumbered =
      !header && rows.every((row, ahead) => Number.isFinite(row[3]) && row[0] === rows[0][0] + ahead && row[0] < 1e4);
    return {
      delimiter,
      columns: isNumbered ? [1, 2, 3] : [x, y, z],
      firstLine: header ? header.lineIndex + 1 : i,
      label: header?.names[z],
    };
  }
  return undefined;
}

export function isXyz(lines: string[]): boolean {
  return layoutOf(lines) !== undefined;
}

/** Easting, northing and a value a line, with or without a header. */
export async function readXyz(path: string, options: ReadOptions): Promise<Soundings> {
  const [read, skipped]: [number[][], SkippedLines] = [[[], [], []], new SkippedLines()];
  let [layout, lineNumber]: [Layout | undefined, number] = [undefined, 0];
  for await (const lines of readLines(path, options)) {
    layout ??= layoutOf(lines);
    for (const line of lines) {
      if (++lineNumber <= (layout?.firstLine ?? 0) || !layout || isBlankOrComment(line)) continue;
      const fields = splitFields(line, layout.delimiter);
      const [x, y, z] = layout.columns.map((column) => parseNumber(fields[column] ?? ''));
      if (
        Number.isNaN(x + y) ||
        (Number.isNaN(z) && !/^(|-?nan|null|n\/?a|\*)$/i.test(fields[layout.columns[2]] ?? '?'))
      )
        skipped.add(lineNumber, `${quoted(line)} is not three numbers`);
      else if (!Number.isNaN(z)) for (const [axis, value] of [x, y, z].entries()) read[axis].push(value);
    }
    if (read[0].length > MAX_POINTS)
      throw new InputError({
        problem: `it has more than ${counted(MAX_POINTS, 'point')}`,
        remedy: 'Thin it, or grid it first',
      });
  }
  if (read[0].length < 3 || skipped.count > read[0].length / 4) {
    throw new InputError({
      problem: `only ${counted(read[0].length, 'line')} can be read as a point${skipped.count > 0 ? ` (${skipped.first})` : ''}`,
      remedy: 'Give easting, northing and depth on each line',
    });
  }
  skipped.report(path, options.reporter.warn);
  const [x, y, z] = read.map((column) => Float64Array.from(column));
  if (!looksNorthingFirst(median(x), median(y))) return { x, y, z, label: layout?.label };
  options.reporter.warn(
    `${path}: easting and northing are the other way round, judging by their values, and are read so.`,
  );
  return { x: y, y: x, z, label: layout?.label };
}
