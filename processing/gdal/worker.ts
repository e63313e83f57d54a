import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';
import { workerData } from 'piscina';

/** A dataset, and what to do with it. Paths are GDAL's own: see `Gdal`. */
export interface GdalCall {
  program: 'gdalinfo' | 'ogrinfo' | 'gdal_translate' | 'ogr2ogr';
  path: string;
  openOptions?: string[];
  /** Such as "vsizip". */
  handlers?: string[];
  args?: string[];
  /** Without its extension. */
  outputName?: string;
}

export type GdalOutcome = { messages: string[] } & ({ result: unknown } | { error: string });

type Library = Record<
  GdalCall['program'],
  (dataset: unknown, args?: string[], outputName?: string) => Promise<unknown>
> & {
  open(path: string, options?: string[], handlers?: string[]): Promise<{ datasets: unknown[] }>;
  close(dataset: unknown): Promise<void>;
};

const require = createRequire(import.meta.url);
let messages: string[] = [];
const library: Promise<Library> = require('gdal3.js/node')({
  // It takes its own files only by a path from the working directory.
  path: relative(process.cwd(), dirname(require.resolve('gdal3.js/dist/package/gdal3.node.js'))) || '.',
  dest: workerData,
  env: { GDAL_CACHEMAX: '128' },
  logHandler() {},
  errorHandler: (message: string) => messages.push(message),
});

export default async function call({
  program,
  path,
  openOptions,
  handlers,
  args,
  outputName,
}: GdalCall): Promise<GdalOutcome> {
  const gdal = await library;
  messages = [];
  try {
    const [dataset] = (await gdal.open(path, openOptions, handlers)).datasets;
    const result = await gdal[program](dataset, args, outputName);
    await gdal.close(dataset);
    return { messages, result };
  } catch (thrown) {
    const [first] = [thrown].flat() as { message?: string }[];
    return { messages, error: first?.message || 'GDAL cannot read it' };
  }
}
