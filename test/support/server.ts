import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import sharp from 'sharp';
import { afterAll, beforeAll } from 'vitest';
import { serve } from '../../server/serve.ts';
import { listening } from './files.ts';
import { GROUND, processed, simulate, TARGETS, variantOf } from './scene.ts';

export const TITLE = `<b>Tom & "Jerry"</b> ]]> ü`;

/** Any image as RGBA. */
export async function decoded(bytes) {
  const { format } = await sharp(bytes).metadata();
  const { data, info } = await sharp(bytes)
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const at = (column, row) => [...data.subarray(4 * (row * width + column), 4 * (row * width + column + 1))];
  return { format, width, height, data, at, isBlank: data.every((value, i) => i % 4 < 3 || value === 0) };
}

export const vectorLayers = (bytes) => new VectorTile(new PbfReader(new Uint8Array(bytes))).layers;

export function clientOf(url) {
  // Tests block the event loop while a command runs, and would not see an idle connection close meanwhile.
  const get = (path, headers) =>
    fetch(path.startsWith('http') ? path : url() + path, { headers: { connection: 'close', ...headers } });
  const bytes = async (path) => Buffer.from(await (await get(path)).arrayBuffer());
  return {
    get,
    bytes,
    text: async (path) => (await get(path)).text(),
    json: async (path) => (await get(path)).json(),
    image: async (path) => decoded(await bytes(path)),
  };
}

/** A server with the profile AAA, whose title is full of markup, for all tests of a file. */
export function servedProfile() {
  const { reporter, warnings } = listening();
  const site = { warnings, ...clientOf(() => site.server.url) };
  beforeAll(async () => {
    site.survey = variantOf(simulate(), (text) => `${text}    title: '${TITLE}'\n`);
    site.profile = await processed(site.survey);
    site.server = await serve({ workspace: site.profile.workspace, port: 0, warn: reporter.warn });
  });
  afterAll(() => site.server.close());
  return site;
}

/** A place in pixels of a whole grid, by the grids' documented formulas. */
export function gridPixel(grid, zoom, { x, y } = TARGETS[0]) {
  if (grid === 'EPSG31467') return [(x + 2 ** 22) / 2 ** (16 - zoom), (3 * 2 ** 22 - y) / 2 ** (16 - zoom)];
  const [lon, lat] = GROUND.crs.toWgs84(x, y);
  const shares = [lon / 360 + 0.5, 0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI)];
  return shares.map((share) => share * 256 * 2 ** zoom);
}

export const gridTile = (grid, zoom, place) => gridPixel(grid, zoom, place).map((pixel) => Math.floor(pixel / 256));

/** How far the centre of the brightest spot near a place in a grey image is from that place, in pixels. */
export function spotErrorPx({ data, width, height }, column, row, reach = 12) {
  const near = Array.from({ length: width * height }, (_, i) => ({
    dx: (i % width) + 0.5 - column,
    dy: Math.floor(i / width) + 0.5 - row,
    grey: data[4 * i],
  })).filter(({ dx, dy }) => Math.hypot(dx, dy) < reach);
  const brightest = Math.max(...near.map(({ grey }) => grey));
  const spot = near.filter(({ grey }) => grey > 0.9 * brightest);
  if (spot.length > near.length / 4) return Infinity;
  return Math.hypot(...['dx', 'dy'].map((axis) => spot.reduce((sum, pixel) => sum + pixel[axis], 0) / spot.length));
}

export const query = (parameters) =>
  `?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== undefined))}`;
