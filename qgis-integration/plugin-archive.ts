import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { globSync } from 'tinyglobby';
import { packagePath } from '../processing/package-info.ts';
import { writeAtomically } from '../processing/workspace/atomic.ts';

/** Writes the zip that QGIS installs. The same source gives the same bytes. */
export function writePluginArchive(file: string): void {
  const folder = packagePath('qgis-integration');
  const names = globSync('radarscan/**/*.{py,txt,json,svg}', { cwd: folder }).sort();
  const entries = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(
    file,
    zipSync({ ...entries, 'radarscan/LICENSE': readFileSync(packagePath('LICENSE')) }, { mtime: new Date(2020, 0) }),
  );
}
