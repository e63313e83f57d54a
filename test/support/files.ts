import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

const root = mkdtempSync(join(tmpdir(), 'radarscan-test-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new folder holding these files. Its path has a space and an umlaut, as users' paths do. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, 'Meßfahrt ü '));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function fileWith(content, name = 'input') {
  return join(folderWith({ [name]: content }), name);
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Every entry below a folder, with a hash of its content. */
export function snapshot(folder) {
  const hash = (path) => (statSync(path).isFile() ? createHash('sha1').update(readFileSync(path)).digest('hex') : '');
  return Object.fromEntries(readdirSync(folder, { recursive: true }).map((name) => [name, hash(join(folder, name))]));
}

/** Options for a reader, with the warnings that it gives. */
export function listening(options = {}) {
  const warnings = [];
  return { ...options, warnings, reporter: { warn: (message) => warnings.push(message), progress() {} } };
}
