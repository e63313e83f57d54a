import { statSync } from 'node:fs';
import { InputError } from '../../errors.ts';
import { detectFormat } from '../detect.ts';
import type { ReadOptions } from '../options.ts';
import { readNavigationCsv } from './csv.ts';
import { mergeLogs, type NavigationLog } from './log.ts';
import { readMefa } from './mefa.ts';
import { readNmea } from './nmea.ts';

/** One log from files of any navigation format. `name` stands for them in messages. */
export async function readNavigation(name: string, paths: string[], options: ReadOptions): Promise<NavigationLog> {
  const logs: NavigationLog[] = [];
  const mefaPaths: string[] = [];
  const unknown: string[] = [];
  for (const [i, path] of paths.entries()) {
    options.reporter.progress('reading navigation', i / paths.length);
    const format = await detectFormat(path);
    if (format === 'mefa') mefaPaths.push(path);
    else if (format === 'nmea') logs.push(await readNmea(path, options));
    else if (format === 'navigation-csv') logs.push(await readNavigationCsv(path, options));
    else unknown.push(path);
  }
  if (mefaPaths.length > 0) logs.push(await readMefa(mefaPaths, options));
  if (logs.length === 0) {
    throw new InputError({
      file: unknown[0] ?? name,
      problem:
        unknown[0] && statSync(unknown[0]).size === 0
          ? 'the file is empty'
          : 'this is not a navigation log in MEFA, NMEA 0183 or CSV',
      remedy: 'A table needs a header with a time and a position or heading; see docs/formats.md for the column names',
    });
  }
  for (const path of unknown) options.reporter.warn(`${path}: not a navigation log, so left out.`);
  if (new Set(logs.filter((log) => log.positions.timeS.length > 0).map((log) => log.coordinates)).size > 1) {
    throw new InputError({
      file: name,
      problem: 'the logs give positions in different kinds of coordinates',
      remedy: 'Give each profile its own "navigation"',
    });
  }
  return mergeLogs(name, logs);
}
