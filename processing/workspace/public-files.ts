import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { globSync } from 'tinyglobby';

const PUBLIC =
  /^(catalog\.json|campaign\.html|(profiles|references|reports)\/[^./][^/]*\/[^./][^/]*\.(tif|json|geojson|html)|reports\/[^./][^/]*\/(offsets|rates)\.csv|[^./][^/]*\.pmtiles)$/;

/** A workspace may share its folder with raw data or private notes, so only its own kinds of file leave it. */
export function isPublicFile(relativePath: string): boolean {
  return PUBLIC.test(relativePath);
}

/** Relative to the workspace. A link counts by where it leads. */
export function publicFiles(workspace: string): string[] {
  const root = realpathSync(workspace);
  const realOf = (path: string) => relative(root, realpathSync(join(root, path))).replaceAll('\\', '/');
  return globSync(['*', '{profiles,references,reports}/*/*'], { cwd: root, expandDirectories: false })
    .filter((path) => isPublicFile(path) && isPublicFile(realOf(path)))
    .sort();
}
