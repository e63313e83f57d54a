import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { InputError } from '../errors.ts';

/** What Windows and macOS leave in folders. */
export const CLUTTER = /^(\..*|thumbs\.db|desktop\.ini|__MACOSX)$/i;

export function listFolder(folder: string): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders: string[] = [];
  const start = /[/\\]$/.test(folder) ? folder : folder + sep;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (CLUTTER.test(entry.name)) continue;
    const path = start + entry.name;
    const kind = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
    if (kind?.isDirectory()) folders.push(path);
    else if (kind?.isFile()) files.push(path);
  }
  return { files: files.sort(), folders: folders.sort() };
}

/** The same for names that Windows or macOS would not tell apart. */
export function foldedName(name: string): string {
  return name.normalize().toLowerCase();
}

/** A path written on Windows may differ in letter case from the files. */
function findIgnoringCase(path: string, baseFolder: string): string | undefined {
  let found = resolve(baseFolder, path);
  if (existsSync(found)) return found;
  found = resolve(baseFolder, path.startsWith('/') ? '/' : '.');
  for (const part of path.split('/').filter(Boolean)) {
    if (!statSync(found, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    const name = existsSync(join(found, part))
      ? part
      : readdirSync(found).find((entry) => foldedName(entry) === foldedName(part));
    if (name === undefined) return undefined;
    found = join(found, name);
  }
  return found;
}

/** The files that a path, a folder or a pattern stands for, in the order of their names. */
export function findFiles(pathOrPattern: string, baseFolder: string): string[] {
  const pattern = pathOrPattern.replaceAll('\\', '/');
  const literal = findIgnoringCase(pattern, baseFolder);
  let files: string[] = [];
  if (literal) files = statSync(literal).isDirectory() ? listFolder(literal).files : [literal];
  else if (isDynamicPattern(pattern))
    files = globSync(pattern, { cwd: baseFolder, absolute: true, caseSensitiveMatch: false }).sort();
  if (files.length > 0) return files;
  throw new InputError({
    file: resolve(baseFolder, pattern),
    problem: literal
      ? 'the folder holds no files, and folders within it are not searched'
      : isDynamicPattern(pattern)
        ? 'no file matches this pattern'
        : 'no such file or folder',
    remedy: 'Check the path; in a survey file, paths are relative to that file',
  });
}
