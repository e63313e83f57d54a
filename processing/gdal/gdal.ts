import { resolve } from 'node:path';
import { Piscina } from 'piscina';
import { packagePath } from '../package-info.ts';
import type { GdalCall, GdalOutcome } from './worker.ts';

/** What GDAL could not do, in its own words. */
export class GdalError extends Error {}

/** Runs one of GDAL's programs. `messages` are the warnings and errors that it printed on the way. */
export type Gdal = <Result>(call: GdalCall) => Promise<{ result: Result; messages: string[] }>;

/** Under this path GDAL sees the folder that it writes to. */
export const GDAL_FOLDER = '/output';

/**
 * Lends GDAL, compiled to WebAssembly, with a folder to write to. It runs in a thread of its own, since it sets global
 * variables and never gives memory back. It has no datum grids, so it must never transform coordinates.
 */
export async function withGdal<Result>(folder: string, use: (gdal: Gdal) => Promise<Result>): Promise<Result> {
  const thread = new Piscina<GdalCall, GdalOutcome>({
    filename: packagePath('dist', 'processing', 'gdal', 'worker.js'),
    workerData: resolve(folder),
    minThreads: 1,
    maxThreads: 1,
    execArgv: [],
  });
  try {
    return await use(async <Value>(call: GdalCall) => {
      const outcome = await thread.run(call);
      if ('error' in outcome) throw new GdalError(outcome.error.replace(/\/(input|output)\//g, '').replace(/\.$/, ''));
      return { result: outcome.result as Value, messages: outcome.messages };
    });
  } finally {
    await thread.destroy();
  }
}
