import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { fileWith, folderWith, readJson } from './files.ts';
import { GROUND, X0, Y0 } from './scene.ts';

/** A feature from metres east and north of the test scene's origin. */
export function drawn(properties, ...points) {
  return {
    type: 'Feature',
    properties,
    geometry: { type: 'LineString', coordinates: points.map(([x, y]) => GROUND.crs.toWgs84(X0 + x, Y0 + y)) },
  };
}

const collection = (features) => JSON.stringify({ type: 'FeatureCollection', features });
export const fileOf = (...features) => fileWith(collection(features), 'lines.geojson');

/** A workspace with copies of a profile, each with its own date and features, so that the answers are known exactly. */
export function workspaceWith({ workspace, folder }, profiles) {
  const copy = folderWith({ 'catalog.json': readFileSync(join(workspace, 'catalog.json')) });
  for (const [id, { date = '2001-09-13', features }] of Object.entries(profiles)) {
    const own = join(copy, 'profiles', id);
    cpSync(folder, own, { recursive: true });
    writeFileSync(join(own, 'item.json'), JSON.stringify(readJson(own, 'item.json')).replaceAll('2001-09-13', date));
    writeFileSync(join(own, 'features.geojson'), collection([drawn({ kind: 'track' }, [0, 0], [500, 0]), ...features]));
  }
  return copy;
}

export const readCsv = (...path) =>
  Papa.parse(readFileSync(join(...path), 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
