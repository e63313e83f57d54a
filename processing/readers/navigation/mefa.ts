import type { ReadOptions } from '../options.ts';
import type { TableFormat } from '../text/table.ts';
import { logFromRows, type NavigationRow } from './columns.ts';
import type { NavigationLog } from './log.ts';
import { readNavigationRows } from './rows.ts';

export const MEFA: TableFormat<string> = {
  description: 'a MEFA log',
  // MDATE and MTIME are the radio clock; DATE and TIME are the logging computer's, which drifts.
  names: {
    date: ['mdate'],
    time: ['mtime'],
    heading: ['gyro'],
    easting: ['gpsr'],
    northing: ['gpsh'],
    course: ['gpsk'],
    depth: ['ds01'],
  },
  isHeader: (columns) => ['date', 'time', 'easting', 'northing'].every((key) => key in columns),
};

/** The files of a day are read together, because a second's rows can be split between two of them. */
export async function readMefa(paths: string[], options: ReadOptions): Promise<NavigationLog> {
  const files: NavigationRow[][] = [];
  for (const path of paths) {
    const { rows } = await readNavigationRows(path, MEFA, options);
    if (rows.length > 0) files.push(rows);
  }
  files.sort((a, b) => a[0].stampS - b[0].stampS || a[a.length - 1].stampS - b[b.length - 1].stampS);
  const rows = files.flat();
  for (const row of rows) {
    // The legend and the column names disagree on which is which; in Germany the northing is the larger.
    if (row.x > row.y) [row.x, row.y] = [row.y, row.x];
    if (!(row.x > 0 && row.y < 9e6)) row.x = Number.NaN;
  }
  return {
    ...logFromRows(rows, paths[0], 'MEFA', 'gauss-krueger'),
    sources: { position: 'GPSR, GPSH', heading: 'GYRO' },
  };
}
