// Bundles the viewer with OpenLayers and the datum grid, so that it needs no internet.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const here = import.meta.dirname;
const root = join(here, '..', '..');
const grid = readFileSync(join(root, 'assets', 'BETA2007.gsb')).toString('base64');

rmSync(join(root, 'dist', 'viewer'), { recursive: true, force: true });
await build({
  entryPoints: ['main.ts', 'viewer.css', 'index.html'].map((name) => join(here, name)),
  outdir: join(root, 'dist', 'viewer'),
  bundle: true,
  minify: true,
  format: 'esm',
  // The reader of GeoTIFFs is loaded at the first click.
  splitting: true,
  loader: { '.html': 'copy' },
  logLevel: 'warning',
  plugins: [
    {
      name: 'datum grid without a file system',
      setup(bundler) {
        const contents = `export const beta2007Bytes = () => Uint8Array.from(atob('${grid}'), (byte) => byte.charCodeAt(0));`;
        bundler.onLoad({ filter: /beta2007\.ts$/ }, () => ({ contents }));
      },
    },
    {
      name: 'no decoders but for what radarscan writes',
      setup(bundler) {
        bundler.onLoad({ filter: /compression.(lerc|zstd|jpeg|webimage)\.js$/ }, () => ({
          contents: 'export default undefined;',
        }));
      },
    },
  ],
});
