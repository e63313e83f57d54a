import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { Workspace } from '../../processing/workspace/workspace.ts';
import { MAIN, radarscan, radarscanAsync } from '../support/cli.ts';
import { drawn, fileOf } from '../support/drawn.ts';
import { folderWith, readJson, snapshot } from '../support/files.ts';
import { simulate } from '../support/scene.ts';

const lineAt = (y) => fileOf(drawn({}, [0, y], [500, y]));
let [survey, before] = [];
beforeAll(() => {
  [survey, before] = [simulate(), folderWith()];
  for (const args of [
    ['process', survey, '--no-features'],
    ['add', lineAt(1), '--name', 'shore'],
    ['export', 'shore', '-o', join(before, 'a.pmtiles')],
  ])
    expect(radarscan(...args, '-w', before).status).toBe(0);
});

function copy() {
  const workspace = folderWith();
  cpSync(before, workspace, { recursive: true });
  return workspace;
}

const withFault = (fault, args) =>
  spawnSync(process.execPath, ['--import', join(import.meta.dirname, '../support/fault.js'), MAIN, ...args], {
    encoding: 'utf8',
    env: { ...process.env, FAULT: fault },
  });
const under = (workspace, start) => Object.entries(snapshot(workspace)).filter(([path]) => path.startsWith(start));

it.each([
  [
    'process',
    'profiles',
    () => [survey, '--no-features', '--crs', 'EPSG:25832'],
    ['full 1', 'full 7', 'kill 1', 'kill 2'],
  ],
  ['add', 'references', () => [lineAt(2), '--name', 'shore'], ['full 2', 'kill 1', 'kill 2']],
  [
    'export',
    'a.pmtiles',
    (workspace) => ['shore', '-o', join(workspace, 'a.pmtiles'), '--max-zoom', '9'],
    ['full 1', 'kill 1'],
  ],
])(
  '%s leaves what was there when it is killed or the disk is full, and finishes when run again',
  (command, target, argsFor, faults) => {
    const workspace = copy();
    const args = [command, ...argsFor(workspace), '-w', workspace];
    for (const fault of faults) {
      const { signal, stderr } = withFault(fault, args);
      expect(signal ?? stderr).toMatch(fault.startsWith('kill') ? /SIGKILL/ : /^error: .*: the disk is full\. Free/m);
      new Workspace(workspace).recover();
      expect(under(workspace, target)).toEqual(under(before, target));
    }
    expect(radarscan(...args).status).toBe(0);
    expect(under(workspace, target)).not.toEqual(under(before, target));
    expect(readdirSync(workspace).sort()).toEqual(readdirSync(before).sort());
  },
);

it('finishes a site whose publishing was cut off', () => {
  const [whole, cut] = [folderWith(), folderWith()];
  const args = (site) => ['publish', '-w', before, '--to', site, '--max-zoom', '11'];
  expect([withFault('kill 6', args(cut)).signal, withFault('full 4', args(cut)).status]).toEqual(['SIGKILL', 1]);
  expect([whole, cut].map((site) => radarscan(...args(site)).status)).toEqual([0, 0]);
  expect(snapshot(cut)).toEqual(snapshot(whole));
});

it('lets commands share a workspace, and waits for the lock of one that runs', async () => {
  const workspace = copy();
  const [held, abandoned] = [process.pid, spawnSync('true').pid].map((id) => join(workspace, `.lock-${id}-999`));
  for (const lock of [held, abandoned]) writeFileSync(lock, '');
  const adding = ['a', 'b', 'shore', 'shore'].map((name, i) =>
    radarscanAsync(['add', lineAt(i + 5), '--name', name, '-w', workspace]),
  );
  await expect.poll(() => readdirSync(workspace).filter((name) => name.endsWith('-999'))).toHaveLength(1);
  expect(snapshot(join(workspace, 'references'))).toEqual(snapshot(join(before, 'references')));
  spawnSync('rm', [held]);
  expect((await Promise.all(adding)).map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(readJson(workspace, 'catalog.json').links.map(({ title }) => title)).toEqual([
    undefined,
    'AAA',
    'a',
    'b',
    'shore',
  ]);
});
