import { InputError, locate } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import type { ReadOptions } from '../options.ts';
import { rowTimeReader } from '../text/row-time.ts';
import { SkippedLines } from '../text/skipped-lines.ts';
import { type Header, readTable, type TableFormat } from '../text/table.ts';
import { type NavigationRow, navigationRow } from './columns.ts';

/** The rows of a tabular log. A row with too few or too many fields is left out: a number in it may be cut short. */
export async function readNavigationRows(
  path: string,
  format: TableFormat<string>,
  options: ReadOptions,
): Promise<{ header: Header<string>; rows: NavigationRow[] }> {
  const rows: NavigationRow[] = [];
  const skipped = new SkippedLines();
  let header: Header<string> | undefined;
  let readTime: ((fields: string[]) => number) | undefined;
  for await (const batch of readTable(path, format, options)) {
    header = batch.header;
    const { columns, names, delimiter } = header;
    readTime ??= rowTimeReader(header, options);
    for (const { line, fields } of batch.rows) {
      if (delimiter === ' ') rejoinDateAndTime(fields, header);
      if (fields.length !== names.length) {
        skipped.add(line, `${fields.length} fields where the header has ${names.length}`);
        continue;
      }
      const latitude = fields[columns.latitude ?? -1] ?? '';
      if (/^[0-8]\d[0-5]\d[.,]\d+\s*[NS]?$/i.test(latitude)) {
        skipped.add(
          line,
          `the latitude ${quoted(latitude)} is not in degrees; part degrees from minutes, as in 55 02.889`,
        );
        continue;
      }
      try {
        const stampS = readTime(fields);
        if (Number.isNaN(stampS)) skipped.add(line, `no date and time in ${quoted(fields.join(' '))}`);
        else rows.push(navigationRow(fields, header, stampS));
      } catch (error) {
        throw locate(error, path, `line ${line}`);
      }
    }
  }
  if (!header || (rows.length === 0 && skipped.count > 0)) {
    throw new InputError({
      file: path,
      problem: `no row can be read (${skipped.first})`,
      remedy: 'Check the file against docs/formats.md',
    });
  }
  skipped.report(path, options.reporter.warn);
  return { header, rows };
}

/** Between blanks, "2001-09-13 10:27:18" falls into two fields. */
function rejoinDateAndTime(fields: string[], { columns, names }: Header<string>): void {
  const { time, date } = columns;
  if (time === undefined || date !== undefined || fields.length !== names.length + 1) return;
  if (/^\d{1,2}:\d\d/.test(fields[time + 1])) fields.splice(time, 2, `${fields[time]} ${fields[time + 1]}`);
}
