import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { VERSION } from '../package-info.ts';
import type { ProfileJob } from './scan.ts';

/** Raise this when a change to the method should make existing profiles be processed again. */
const METHOD_REVISION = 1;

/** Stands for everything that a profile's output depends on. Files count by name, size and time, as in make. */
export function fingerprintOf({ survey, settings, files, timing, mapCrs, skipDamaged = false }: ProfileJob): string {
  const hash = createHash('sha256').update(
    JSON.stringify([VERSION, METHOD_REVISION, survey.title, settings, timing, mapCrs?.id, skipDamaged]),
  );
  for (const path of files.all) {
    const { size, mtimeMs } = statSync(path);
    // Relative, so that a survey can be moved with its files.
    hash.update(`${path.startsWith(survey.folder) ? path.slice(survey.folder.length) : path}\0${size}\0${mtimeMs}\0`);
  }
  return hash.digest('hex').slice(0, 32);
}
