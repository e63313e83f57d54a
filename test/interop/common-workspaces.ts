// What several files of tests read is made once. A test that changes it takes a copy.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { MAIN } from '../support/cli.ts';
import { PYTHON, shared } from './places.ts';

const ROOT = join(import.meta.dirname, '..', '..');
const run = async (program, args) => (await promisify(execFile)(program, args)).stdout;

async function processedScene(root, scene) {
  const [folder, workspace] = [join(root, scene), join(root, `${scene} ü`)];
  const file = join(folder, 'survey.yaml');
  await run(PYTHON, [shared('scenes', 'make_survey.py'), shared('scenes', `${scene}.json`), folder]);
  await run(process.execPath, [MAIN, 'process', file, '-w', workspace]);
  return { folder, file, workspace };
}

/** A project outside the checkout that has radarscan from `npm pack`. Gives the command's path. */
async function install(project) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  // It is built already.
  const packed = await run('npm', ['pack', ROOT, '--ignore-scripts', '--json', '--pack-destination', project]);
  const archive = join(project, JSON.parse(packed)[0].filename);
  await run('npm', ['install', '--prefix', project, '--prefer-offline', '--no-audit', archive]);
  return join(project, 'node_modules/.bin/radarscan');
}

export default async function setup({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'radarscan-common-'));
  const [project, demo, halo] = ['Projekt ü', 'demo', 'halo'].map((name) => join(root, name));
  const scenes = async () =>
    provide('processed', {
      plain: await processedScene(root, 'plain'),
      'three-years': await processedScene(root, 'three-years'),
    });
  // By the installed package, so that all who read these test that too.
  const fromPackage = async () => {
    const command = await install(project);
    const demoOutput = await run(command, ['demo', '-w', demo, '--no-serve']);
    await run(command, ['process', shared('data/halo/harlingen.pcap.gz'), '-w', halo, '--id', 'HALO']);
    provide('installed', { project, command, demoOutput });
  };
  await Promise.all([scenes(), fromPackage()]);
  provide('demo', demo);
  provide('halo', halo);
  return () => rmSync(root, { recursive: true, force: true });
}
