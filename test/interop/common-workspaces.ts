// Scenes that several files of tests read are simulated and processed once. A test that changes one takes a copy.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { MAIN } from '../support/cli.ts';
import { PYTHON, shared } from './places.ts';

const run = promisify(execFile);

export default async function setup({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'radarscan-common-'));
  const prepare = async (scene) => {
    const [folder, workspace] = [join(root, scene), join(root, `${scene} ü`)];
    const file = join(folder, 'survey.yaml');
    await run(PYTHON, [shared('scenes', 'make_survey.py'), shared('scenes', `${scene}.json`), folder]);
    await run(process.execPath, [MAIN, 'process', file, '-w', workspace]);
    return [scene, { folder, file, workspace }];
  };
  const demo = join(root, 'demo');
  const [first, second] = await Promise.all([
    prepare('three-years'),
    run(process.execPath, [MAIN, 'demo', '-w', demo, '--no-serve']).then(() => prepare('plain')),
  ]);
  provide('processed', Object.fromEntries([first, second]));
  provide('demo', demo);
  return () => rmSync(root, { recursive: true, force: true });
}
