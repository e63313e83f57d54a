import type { ReadOptions } from '../options.ts';
import { TIME_COLUMNS } from '../text/row-time.ts';
import type { TableFormat } from '../text/table.ts';
import { coordinatesOf, hasPositionColumns, logFromRows, NAVIGATION_COLUMNS } from './columns.ts';
import type { NavigationLog } from './log.ts';
import { readNavigationRows } from './rows.ts';

export const NAVIGATION_CSV: TableFormat<string> = {
  description: 'a navigation table (a time, and a position or a heading)',
  names: { ...TIME_COLUMNS, ...NAVIGATION_COLUMNS },
  isHeader: (columns) =>
    ('time' in columns || 'date' in columns) && (hasPositionColumns(columns) || 'heading' in columns),
};

export async function readNavigationCsv(path: string, options: ReadOptions): Promise<NavigationLog> {
  const { header, rows } = await readNavigationRows(path, NAVIGATION_CSV, options);
  const { columns, names } = header;
  const coordinates = coordinatesOf(columns);
  const namesOf = (...keys: string[]) => keys.flatMap((key) => names[columns[key] ?? -1] ?? []).join(', ') || undefined;
  // A table may run from the newest row to the oldest.
  if (rows.length > 1 && rows[0].stampS > rows[rows.length - 1].stampS) rows.reverse();
  return {
    ...logFromRows(rows, path, 'CSV', coordinates),
    sources: {
      position: coordinates === 'geographic' ? namesOf('latitude', 'longitude') : namesOf('easting', 'northing'),
      heading: namesOf('heading'),
    },
  };
}
