import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';

/** Flushed to the disk, so that a rename after it cannot outlive its content in a power cut. */
export function writeDurably(path: string, content: string | Uint8Array, mode?: number): void {
  const descriptor = openSync(path, 'w', mode);
  try {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
  } catch (error) {
    // An error on a descriptor does not name its file.
    throw Object.assign(error as Error, { path });
  } finally {
    closeSync(descriptor);
  }
}

/** For a file that another program wrote, and did not flush. */
export function moveDurably(from: string, to: string): void {
  const descriptor = openSync(from, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  renameSync(from, to);
}

/** A reader sees the old file or the new one, never a part. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = join(dirname(path), `.${basename(path)}.${randomBytes(4).toString('hex')}`);
  try {
    writeDurably(temporary, content, mode);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** A command with nothing to do then leaves no trace, and needs no free space. */
export function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeAtomically(path, text);
}

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

const SCRATCH_PREFIX = '.radarscan-';

/** Lends a hidden folder within `parent`, and clears away those that killed commands left there. */
export async function withScratchFolder<Result>(
  parent: string,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  for (const name of readdirSync(parent)) {
    const processId = name.startsWith(SCRATCH_PREFIX) && /^(\d+)-\w{6}$/.exec(name.slice(SCRATCH_PREFIX.length))?.[1];
    if (processId && !isRunning(Number(processId))) rmSync(join(parent, name), { recursive: true, force: true });
  }
  const folder = mkdtempSync(join(parent, `${SCRATCH_PREFIX}${process.pid}-`));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Lets `make` write a file aside, and puts it in place if that succeeds. */
export function makeAtomically<Result>(
  path: string,
  make: (temporaryPath: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync(dirname(path), { recursive: true });
  return withScratchFolder(dirname(path), async (folder) => {
    const temporary = join(folder, `new${extname(path)}`);
    try {
      const result = await make(temporary);
      moveDurably(temporary, path);
      return result;
    } catch (error) {
      // The user knows the file by its final name, and an error on a descriptor has none.
      const { syscall, path: named = temporary } = error as NodeJS.ErrnoException;
      throw syscall && named.startsWith(folder) ? Object.assign(error as Error, { path }) : error;
    }
  });
}
