import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { servedProfile, vectorLayers } from '../support/server.ts';

const site = servedProfile();
const { get, json, bytes, image } = site;
const ITEMS = '/collections/AAA-features/items';
const square = (reach) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([x, y]) => [7 + reach * x, 54 + reach * y]);
const FEATURES = [
  [
    { kind: 'coastline', time: '2001-09-13T10:00:00.000Z' },
    'LineString',
    [
      [8, 54],
      [9, 55],
    ],
  ],
  [{ kind: 'slick', time: '2003-01-01T00:00:00.000Z' }, 'Polygon', [square(0.1).toReversed(), square(0.02)]],
  [{ kind: 'track', start: '2001-09-13T09:00:00.000Z', end: '2001-09-13T11:00:00.000Z' }, 'Point', [179.9, 54]],
  [
    { kind: 'track' },
    'LineString',
    [
      [179.99, 10],
      [-179.99, 10],
    ],
  ],
];

// As if edited in QGIS while the server runs.
beforeAll(async () => {
  expect((await json(ITEMS)).features[0].properties.profile).toBe('AAA');
  const features = FEATURES.map(([properties, type, coordinates]) => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  }));
  writeFileSync(join(site.profile.folder, 'features.geojson'), JSON.stringify({ type: 'FeatureCollection', features }));
});

it('leads from the landing page to a collection for each type of geometry', async () => {
  const { links } = await (await get('/', { Accept: 'application/json' })).json();
  const follow = (rel) => json(links.find((link) => link.rel === rel).href);
  expect((await follow('conformance')).conformsTo).toContain(
    'http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/geojson',
  );
  expect((await follow('service-desc')).openapi).toBe('3.0.3');
  const { collections } = await follow('data');
  const counts = await Promise.all(
    collections.map(async ({ id, links }) => [
      id,
      (await json(links.find(({ rel }) => rel === 'items').href)).numberMatched,
    ]),
  );
  expect(Object.fromEntries(counts)).toEqual({
    'AAA-features': 4,
    'AAA-features.coastline': 1,
    'AAA-features.slick': 1,
    'AAA-features.track-points': 1,
    'AAA-features.track-lines': 1,
  });
});

it.each([
  ['bbox=8.4,54.4,8.6,54.6', [1]],
  ['bbox=8.7,54.1,8.9,54.3', []],
  ['bbox=7.04,54.04,0,7.05,54.05,10', [2]],
  ['bbox=6.99,53.99,7.01,54.01', []],
  ['bbox=179,0,-179,60', [3, 4]],
  ['bbox=0,9,1,11', []],
  ['datetime=2001-09-13T10:00:00Z', [1, 3, 4]],
  ['datetime=2001-09-13T10:30:00Z/..', [2, 3, 4]],
  ['datetime=../2000-01-01&f=json', [4]],
])('selects by %s', async (filter, ids) => {
  expect((await json(`${ITEMS}?${filter}`)).features.map(({ id }) => id)).toEqual(ids);
});

it('pages with its filter kept, and gives one feature whole', async () => {
  const pages = [];
  for (let url = `${ITEMS}?limit=2&datetime=2001`; url; ) {
    const { features, links, numberMatched } = await json(url);
    pages.push([numberMatched, features.map(({ id }) => id)]);
    url = links.find(({ rel }) => rel === 'next')?.href;
  }
  expect(pages).toEqual([
    [3, [1, 3]],
    [3, [4]],
  ]);
  expect(await json(`${ITEMS}/2`)).toMatchObject({
    properties: FEATURES[1][0],
    geometry: { coordinates: FEATURES[1][2] },
  });
  expect((await json(`${ITEMS}?limit=99999999`)).numberReturned).toBe(4);
});

it.each([
  [`${ITEMS}?kind=slick`, 400],
  [`${ITEMS}?limit=0`, 400],
  [`${ITEMS}?bbox=1,2,3`, 400],
  [`${ITEMS}?bbox=3460000,6100000,3470000,6110000`, 400],
  [`${ITEMS}?datetime=2003/2001`, 400],
  [`${ITEMS}/9`, 404],
  ['/collections/mosaic', 404],
])('refuses %s', async (path, status) => {
  const response = await get(path);
  expect([response.status, await response.json()]).toEqual([
    status,
    { code: expect.any(String), description: expect.any(String) },
  ]);
});

it('winds the rings of a vector tile as MVT wants, however the file has them', async () => {
  const { geometry } = vectorLayers(await bytes('/tiles/AAA-features/WebMercatorQuad/5/16/10.mvt'))
    .slick.feature(0)
    .toGeoJSON(16, 10, 5);
  const [outline] = vectorLayers(await bytes('/tiles/AAA-features/WebMercatorQuad/5/16/10.mvt'))
    .slick.feature(0)
    .loadGeometry();
  const area = outline.slice(1).reduce((sum, { x, y }, i) => sum + outline[i].x * y - x * outline[i].y, 0);
  expect([geometry.type, geometry.coordinates.length, Math.sign(area)]).toEqual(['Polygon', 2, 1]);
});

it('draws a line across the antimeridian at both edges of the world, and not between them', async () => {
  const blanks = await Promise.all(
    [0, 8, 15].map(async (column) => (await image(`/tiles/AAA-features/WebMercatorQuad/4/${column}/7.png`)).isBlank),
  );
  expect(blanks).toEqual([false, true, false]);
});
