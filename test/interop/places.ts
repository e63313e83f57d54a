import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Debian's, which has GDAL, pyproj and SciPy. */
export const PYTHON = process.env.RADARSCAN_PYTHON ?? '/usr/bin/python3';

export function shared(...parts) {
  if (!process.env.RADARSCAN_SHARED)
    throw new Error('Set RADARSCAN_SHARED to the folder that holds data/ and scenes/.');
  const path = join(process.env.RADARSCAN_SHARED, ...parts);
  if (!existsSync(path)) throw new Error(`${path} is missing.`);
  return path;
}
