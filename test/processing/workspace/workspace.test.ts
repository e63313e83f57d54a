import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installFolder, recoverStaging } from '../../../processing/workspace/staging.ts';
import { Workspace } from '../../../processing/workspace/workspace.ts';
import { folderWith, snapshot } from '../../support/files.ts';

it("swaps a folder in whole, and keeps the user's own files", () => {
  const workspace = folderWith({
    'profiles/A/a.tif': 'old',
    'profiles/A/a.qml': 'style',
    'profiles/A/a.tif.aux.xml': 'stale',
  });
  installFolder(workspace, join(workspace, 'profiles/A'), new Map([['a.tif', 'new']]));
  expect(readdirSync(workspace, { recursive: true }).sort()).toEqual([
    'profiles',
    'profiles/A',
    'profiles/A/a.qml',
    'profiles/A/a.tif',
  ]);
  expect(readFileSync(join(workspace, 'profiles/A/a.tif'), 'utf8')).toBe('new');
});

it('leaves the old folder when writing fails', () => {
  const workspace = folderWith({ 'profiles/A/a.tif': 'old' });
  const before = snapshot(workspace);
  expect(() =>
    installFolder(
      workspace,
      join(workspace, 'profiles/A'),
      new Map([
        ['a.tif', 'new'],
        ['no/such/folder', ''],
      ]),
    ),
  ).toThrow();
  expect(snapshot(workspace)).toEqual(before);
});

it('puts back a profile that a killed command had moved aside, and spares a running one', () => {
  const running = `.staging/${process.pid}-y/fresh/a.tif`;
  const workspace = folderWith({
    'profiles/B/a.tif': '',
    '.staging/99999999-x/previous/profiles/A/a.tif': 'old',
    [running]: '',
  });
  recoverStaging(workspace);
  expect(readFileSync(join(workspace, 'profiles/A/a.tif'), 'utf8')).toBe('old');
  expect([existsSync(join(workspace, running)), readdirSync(join(workspace, '.staging')).length]).toEqual([true, 1]);
});

it("refuses another program's catalogue, and a newer format", () => {
  expect(() => new Workspace(folderWith({ 'catalog.json': '{"type":"Catalog"}' }))).toThrow(
    /not the catalogue of a radarscan workspace/,
  );
  expect(() => new Workspace(folderWith({ 'catalog.json': '{"radarscan:format_version":99}' }))).toThrow(
    /Update radarscan/,
  );
});
