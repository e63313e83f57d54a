import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { isRunning, moveDurably, writeDurably } from './atomic.ts';

/** Within the workspace, since a rename is atomic only on one file system. */
const STAGING = '.staging';
/** What GDAL and QGIS derive from a raster, and would be stale beside a new one. */
const DERIVED_FILE = /\.(aux\.xml|ovr)$/;

/** By name. A large file is written elsewhere in the workspace, and moved. */
export type FolderContent = Map<string, string | Uint8Array | { movedFrom: string }>;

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

/**
 * Writes a folder such as `profiles/ID` aside, then swaps it in whole. Files that the user put there are kept: those
 * that are neither in `content` nor among the `outdated`. A folder that would be empty is removed.
 */
export function installFolder(
  workspace: string,
  target: string,
  content: FolderContent,
  outdated: string[] = [],
): void {
  mkdirSync(join(workspace, STAGING), { recursive: true });
  const stage = mkdtempSync(join(workspace, STAGING, `${process.pid}-`));
  try {
    const [fresh, previous] = [join(stage, 'fresh'), join(stage, 'previous', relative(workspace, target))];
    for (const folder of [fresh, dirname(previous), dirname(target)]) mkdirSync(folder, { recursive: true });
    for (const [name, file] of content) {
      if (typeof file === 'object' && 'movedFrom' in file) moveDurably(file.movedFrom, join(fresh, name));
      else writeDurably(join(fresh, name), file);
    }
    if (existsSync(target)) {
      const usersOwn = readdirSync(target).filter(
        (name) => !content.has(name) && !outdated.includes(name) && !DERIVED_FILE.test(name),
      );
      for (const name of usersOwn)
        cpSync(join(target, name), join(fresh, name), { recursive: true, preserveTimestamps: true });
    }
    const isEmpty = readdirSync(fresh).length === 0;
    if (existsSync(target)) renameSync(target, isEmpty ? join(stage, 'removed') : previous);
    if (!isEmpty) renameSync(fresh, target);
  } finally {
    abandonStage(workspace, stage);
  }
}
