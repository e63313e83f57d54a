import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';
import { workerData } from 'piscina';

export interface DatasetCall {
  program: 'gdalinfo' | 'ogrinfo' | 'gdal_translate' | 'gdalwarp' | 'ogr2ogr';
  path: string;
  openOptions?: string[];
  args?: string[];
  /** Without its extension. */
  outputName?: string;
}

export type GdalCall = DatasetCall | { program: 'gdaltransform'; points: number[][]; args: string[] };

export type GdalOutcome = { messages: string[] } & ({ result: unknown } | { error: string });

type Library = Record<
  DatasetCall['program'],
  (dataset: unknown, args?: string[], outputName?: string) => Promise<unknown>
> & {
  open(path: string, options?: string[]): Promise<{ datasets: unknown[] }>;
  close(dataset: unknown): Promise<void>;
  gdaltransform(points: number[][], args: string[]): Promise<number[][]>;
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

export default async function run(call: GdalCall): Promise<GdalOutcome> {
  const gdal = await library;
  messages = [];
  try {
    if (call.program === 'gdaltransform') return { messages, result: await gdal.gdaltransform(call.points, call.args) };
    const [dataset] = (await gdal.open(call.path, call.openOptions)).datasets;
    const result = await gdal[call.program](dataset, call.args, call.outputName).finally(() => gdal.close(dataset));
    return { messages, result };
  } catch (thrown) {
    const [first] = [thrown].flat() as { message?: string }[];
    return { messages, error: first?.message || 'it is in no known format' };
  }
}
