import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';

const ROOT = join(import.meta.dirname, '..');
/** Each may import only from those after it. */
const ORDER = ['cli', 'qgis-integration', 'server', 'processing', 'styles'];
const BANNED = [
  [
    /^(processing|styles|server\/(render|layers))\//,
    /^(express|node:https?|commander|cli-progress|server\/routes\/.*)$/,
  ],
  [/^styles\//, /^node:/],
];

const imports = globSync(`{${ORDER}}/**/*.ts`, { cwd: ROOT }).flatMap((file) =>
  Array.from(readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import\(?\s*)'([^']+)'/g), ([, name]) => [
    file,
    name.startsWith('.') ? posix.join(posix.dirname(file), name) : name,
  ]),
);

it('has imports that point one way', () => {
  const rank = (path) => ORDER.indexOf(path.split('/')[0]);
  expect(imports.filter(([file, target]) => rank(target) > rank(file)).length).toBeGreaterThan(100);
  expect(imports.filter(([file, target]) => rank(target) >= 0 && rank(target) < rank(file))).toEqual([]);
});

it('keeps HTTP and the terminal out of processing and rendering', () => {
  expect(
    imports.filter(([file, target]) => BANNED.some(([where, what]) => where.test(file) && what.test(target))),
  ).toEqual([]);
});
