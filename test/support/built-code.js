import { join, relative } from 'node:path';

const ROOT = join(import.meta.dirname, '..', '..');
const SOURCE = /^(index|(processing|qgis-integration|server|styles)[/\\](?!viewer).*)\.ts$/;

/** Has tests import the source as built. Vite would transform it again for each file, and its copy runs slower. */
export const builtCode = {
  name: 'built-code',
  enforce: 'pre',
  resolveId(path, importer) {
    const source = importer && path.startsWith('.') ? relative(ROOT, join(importer, '..', path)) : '';
    return SOURCE.test(source) ? join(ROOT, 'dist', source.replace(/ts$/, 'js')) : undefined;
  },
};
