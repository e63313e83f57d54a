import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { isRunning, writeDurably } from './atomic.ts';

/** Within the workspace, since a rename is atomic only on one file system. */
const STAGING = '.staging';
/** What GDAL and QGIS derive from a raster, and would be stale beside a new one. */
const DERIVED_FILE = /\.(aux\.xml|ovr)$/;

export type FolderContent = Map<string, string | Uint8Array>;

function removeStage(workspace: string, stage: string): void {
  rmSync(stage, { recursive: true, force: true });
  try {
    rmdirSync(join(workspace, STAGING));
  } catch {
    // Another command is still using it.
  }
}

/** Puts back the folder that a stage had moved aside, if the new one did not arrive, and clears the stage. */
function abandonStage(workspace: string, stage: string): void {
  const previous = join(stage, 'previous');
  for (const parent of existsSync(previous) ? readdirSync(previous) : []) {
    for (const name of readdirSync(join(previous, parent))) {
      if (!existsSync(join(workspace, parent, name)))
        renameSync(join(previous, parent, name), join(workspace, parent, name));
    }
  }
  removeStage(workspace, stage);
}

/** Clears up after commands that were killed. */
export function recoverStaging(workspace: string): void {
  const staging = join(workspace, STAGING);
  for (const name of existsSync(staging) ? readdirSync(staging) : []) {
    if (!isRunning(Number.parseInt(name, 10))) abandonStage(workspace, join(staging, name));
  }
}

/** Writes a folder such as `profiles/ID` aside, then swaps it in whole. Files that the user put there are kept. */
export function installFolder(workspace: string, target: string, content: FolderContent): void {
  mkdirSync(join(workspace, STAGING), { recursive: true });
  const stage = mkdtempSync(join(workspace, STAGING, `${process.pid}-`));
  try {
    const [fresh, previous] = [join(stage, 'fresh'), join(stage, 'previous', relative(workspace, target))];
    for (const folder of [fresh, dirname(previous), dirname(target)]) mkdirSync(folder, { recursive: true });
    for (const [name, bytes] of content) writeDurably(join(fresh, name), bytes);
    if (existsSync(target)) {
      const usersOwn = readdirSync(target).filter((name) => !content.has(name) && !DERIVED_FILE.test(name));
      for (const name of usersOwn)
        cpSync(join(target, name), join(fresh, name), { recursive: true, preserveTimestamps: true });
      renameSync(target, previous);
    }
    renameSync(fresh, target);
  } finally {
    abandonStage(workspace, stage);
  }
}
