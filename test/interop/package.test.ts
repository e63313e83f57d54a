import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, it } from 'vitest';
import { folderWith } from '../support/files.ts';
import { run, shared } from './outside.ts';

const ROOT = join(import.meta.dirname, '..', '..');
const project = folderWith({ 'package.json': '{ "type": "module" }' });
const installed = (...args) => run(join(project, 'node_modules/.bin/radarscan'), args);

beforeAll(() => {
  // It is built already, and building again would pull files from under the other tests.
  const [{ filename }] = JSON.parse(
    run('npm', ['pack', ROOT, '--ignore-scripts', '--json', '--pack-destination', project]),
  );
  run('npm', ['install', '--prefix', project, '--prefer-offline', '--no-audit', join(project, filename)]);
});

it('runs the demo and builds the plugin, installed from its archive', () => {
  expect(installed('demo', '-w', join(project, 'demo'), '--no-serve')).toMatch(
    /SIMA .*processed[\s\S]*Report, coastline change/,
  );
  installed('qgis', '--plugin', join(project, 'plugin.zip'));
  const [ours, built] = [join(project, 'plugin.zip'), join(ROOT, 'dist/radarscan.zip')].map((path) =>
    unzipSync(readFileSync(path)),
  );
  expect(Object.keys(ours)).toEqual(Object.keys(built));
});

it("runs the manual's example on the real HALO recording, and has its types", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  writeFileSync(join(project, 'example.js'), example);
  const output = run(process.execPath, [
    join(project, 'example.js'),
    shared('data/halo/harlingen.pcap.gz'),
    join(project, 'halo'),
  ]);
  expect(output).toMatch(/ processed\npmtiles \d{4,} bytes\n.*status: 'ok'/);
  writeFileSync(
    join(project, 'typed.ts'),
    "import { serve } from 'radarscan';\n// @ts-expect-error\nserve({ workspace: 1 });\nserve({ workspace: 'maps' });\n",
  );
  run(join(ROOT, 'node_modules/.bin/tsc'), [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    join(project, 'typed.ts'),
  ]);
});
