import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { gridOfItem } from '../../processing/workspace/item.ts';
import { RasterSource } from '../../server/render/raster-source.ts';
import { tileView, WEB_MERCATOR_QUAD } from '../../server/render/tile-grid.ts';
import { warp } from '../../server/render/warp.ts';
import { serve } from '../../server/serve.ts';
import { fileWith, listening } from '../support/files.ts';
import { GROUND, processed, simulate, TARGETS, variantOf } from '../support/scene.ts';

const { reporter, warnings } = listening();
let survey;
let profile;
let server;
beforeAll(async () => {
  survey = simulate();
  profile = await processed(survey);
  server = await serve({ workspace: profile.workspace, port: 0, warn: reporter.warn });
});
afterAll(() => server.close());

const get = (path, headers) => fetch(server.url + path, { headers });
const json = async (path) => (await get(path)).json();
const image = async (path) => PNG.sync.read(Buffer.from(await (await get(path)).arrayBuffer()));

/** The buoy in pixels of the whole grid, by the grids' documented formulas. */
function buoyPixel(grid, zoom) {
  const { x, y } = TARGETS[0];
  if (grid === 'EPSG31467') return [(x + 2 ** 22) / 2 ** (16 - zoom), (3 * 2 ** 22 - y) / 2 ** (16 - zoom)];
  const [lon, lat] = GROUND.crs.toWgs84(x, y);
  return [lon / 360 + 0.5, 0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI)].map(
    (share) => share * 256 * 2 ** zoom,
  );
}
const buoyTile = (grid, zoom) =>
  `/tiles/AAA-normalized/${grid}/${zoom}/${buoyPixel(grid, zoom)
    .map((pixel) => Math.floor(pixel / 256))
    .join('/')}.png`;

describe('tiles', () => {
  it.each([
    ['WebMercatorQuad', 15],
    ['EPSG31467', 14],
    ['EPSG31467', 13],
  ])('show the buoy in its place in %s at zoom %i', async (grid, zoom) => {
    const { data } = await image(`${buoyTile(grid, zoom)}?style=grey`);
    const [column, row] = buoyPixel(grid, zoom).map((pixel) => pixel % 256);
    const near = Array.from({ length: 65536 }, (_, i) => ({
      dx: (i % 256) + 0.5 - column,
      dy: (i >> 8) + 0.5 - row,
      grey: data[4 * i],
    })).filter(({ dx, dy }) => Math.hypot(dx, dy) < 12);
    const brightest = Math.max(...near.map(({ grey }) => grey));
    const spot = near.filter(({ grey }) => grey > 0.9 * brightest);
    expect(spot.length).toBeLessThan(100);
    expect(
      Math.hypot(...['dx', 'dy'].map((axis) => spot.reduce((sum, pixel) => sum + pixel[axis], 0) / spot.length)),
    ).toBeLessThan(1);
  });

  it('join without a seam', async () => {
    const source = new RasterSource(join(profile.folder, 'amplitude.tif'), gridOfItem(profile.item));
    const [column, row] = buoyPixel('WebMercatorQuad', 16).map((pixel) => Math.floor(pixel / 256));
    const whole = await warp(source, { ...tileView(WEB_MERCATOR_QUAD, 16, column, row), width: 512, height: 512 });
    for (const [i, j] of [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
    ]) {
      const tile = await warp(source, tileView(WEB_MERCATOR_QUAD, 17, 2 * column + i, 2 * row + j));
      const differs = (value, k) => {
        const other = whole[(256 * j + (k >> 8)) * 512 + 256 * i + (k % 256)];
        return Number.isNaN(value) !== Number.isNaN(other) || Math.abs(value - other) > 1e-4;
      };
      expect([tile.some(Number.isFinite), tile.filter(differs).length]).toEqual([true, 0]);
    }
  });

  it.each(['WebMercatorQuad/10/1/1', 'WebMercatorQuad/1/0/1', 'EPSG31467/3/7/7'])(
    'are transparent off the data at %s',
    async (tile) => {
      const { width, data } = await image(`/tiles/AAA-amplitude/${tile}.png`);
      expect([width, data.some((value, i) => i % 4 === 3 && value > 0)]).toEqual([256, false]);
    },
  );

  it.each([
    ['/tiles/none/WebMercatorQuad/0/0/0.png', 404],
    ['/tiles/AAA-amplitude/EPSG4326/0/0/0.png', 404],
    ['/tiles/AAA-amplitude/WebMercatorQuad/1/2/0.png', 404],
    ['/tiles/AAA-amplitude/WebMercatorQuad/12abc/0/0.png', 400],
    ['/tiles/AAA-amplitude/WebMercatorQuad/0/0/0.png?style=constructor', 400],
    ['/tiles/%E0/tilejson.json', 400],
  ])('refuse %s in words', async (path, status) => {
    const response = await get(path);
    expect([response.status, await response.json()]).toEqual([status, { error: expect.any(String) }]);
  });
});

it('describes a layer in TileJSON and in the list', async () => {
  const { tiles, bounds, maxzoom } = await json('/tiles/AAA-amplitude/tilejson.json');
  expect([tiles, bounds, maxzoom]).toEqual([
    [`${server.url}/tiles/AAA-amplitude/WebMercatorQuad/{z}/{x}/{y}.png`],
    profile.item.bbox,
    15,
  ]);
  const { layers } = await json('/layers');
  expect(layers.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['AAA-amplitude', 'AAA-normalized', 'AAA-features']),
  );
  expect(layers.find(({ name }) => name === 'AAA-amplitude')).toMatchObject({
    unit: 'V',
    simulated: true,
    tiles: { EPSG31467: { maxzoom: 15 } },
  });
});

it('listens on loopback, is healthy, and serves the viewer', async () => {
  expect([server.url, (await json('/health')).status]).toEqual([expect.stringContaining('//127.0.0.1:'), 'ok']);
  expect(await (await get('/')).text()).toContain('<title>radarscan</title>');
});

it('gives its public address behind a proxy', async () => {
  const proxied = await serve({ workspace: profile.workspace, port: 0, publicUrl: 'https://example.org/radar/' });
  const { tiles } = await (await fetch(`${proxied.url}/tiles/AAA-amplitude/tilejson.json`)).json();
  await proxied.close();
  expect(tiles[0]).toMatch(/^https:\/\/example.org\/radar\/tiles\//);
});

it("serves ranges of the workspace's files, and nothing else", async () => {
  const part = await get('/files/profiles/AAA/amplitude.tif', { Range: 'bytes=0-2' });
  expect([part.status, await part.text()]).toEqual([206, 'II*']);
  writeFileSync(join(profile.workspace, 'notes.json'), '{}');
  symlinkSync(fileWith('{}'), join(profile.folder, 'link.json'));
  for (const path of ['notes.json', 'profiles/AAA/link.json', 'profiles/AAA/..%2F..%2Fnotes.json'])
    expect((await get(`/files/${path}`)).status).toBe(404);
});

it('shows a profile that is processed again, and outlives a damaged one', async () => {
  const path = buoyTile('WebMercatorQuad', 15);
  const etag = (await get(path)).headers.get('ETag');
  expect((await get(path, { 'If-None-Match': etag })).status).toBe(304);
  const before = await image(path);
  mkdirSync(join(profile.workspace, 'profiles/BAD'));
  writeFileSync(join(profile.workspace, 'profiles/BAD/item.json'), '{');
  await processed(
    variantOf(survey, (text) => text.replace('squint_deg: 3', 'squint_deg: 6')),
    { workspace: profile.workspace },
  );
  expect((await get(path, { 'If-None-Match': etag })).status).toBe(200);
  expect((await image(path)).data.equals(before.data)).toBe(false);
  expect(warnings).toEqual([expect.stringContaining('BAD: the profile is damaged')]);
});
