import { DOMParser } from 'linkedom';
import { expect, it } from 'vitest';
import { gridPixel, gridTile, query, servedProfile } from '../support/server.ts';

const { get, text, json, bytes, image } = servedProfile();
const [column, row] = gridTile('EPSG31467', 14);
const TILE = {
  SERVICE: 'WMTS',
  VERSION: '1.0.0',
  REQUEST: 'GetTile',
  LAYER: 'AAA-amplitude',
  STYLE: 'default',
  FORMAT: 'image/png',
  TILEMATRIXSET: 'EPSG31467',
  TILEMATRIX: 14,
  TILEROW: row,
  TILECOL: column,
};
const kvp = (changes) => `/wmts${query({ ...TILE, ...changes })}`;
const capabilities = async () =>
  new DOMParser().parseFromString(await text('/wmts/1.0.0/WMTSCapabilities.xml'), 'text/xml');
const valueIn = (element, name) => element.getElementsByTagName(name)[0].textContent;

it('gives one tile by KVP, by REST and by XYZ', async () => {
  const template = (await capabilities())
    .querySelectorAll('Layer')[1]
    .querySelector('ResourceURL')
    .getAttribute('template');
  const rest = template.replace(
    '{Style}/{TileMatrixSet}/{TileMatrix}/{TileRow}/{TileCol}',
    `grey/EPSG31467/14/${row}/${column}`,
  );
  const xyz = await bytes(`/tiles/AAA-amplitude/EPSG31467/14/${column}/${row}.png?style=grey`);
  expect([xyz.length > 10_000, xyz.equals(await bytes(rest)), xyz.equals(await bytes(kvp({ STYLE: 'grey' })))]).toEqual(
    [true, true, true],
  );
});

it('has the corner and the box of Gauss-Krüger both northing first', async () => {
  const document = await capabilities();
  const set = [...document.querySelectorAll('Contents > TileMatrixSet')].find(
    (candidate) => valueIn(candidate, 'ows:Identifier') === 'EPSG31467',
  );
  const box = [...document.getElementsByTagName('ows:BoundingBox')].find((candidate) =>
    candidate.getAttribute('crs').endsWith('31467'),
  );
  expect([valueIn(set, 'TopLeftCorner'), valueIn(box, 'ows:LowerCorner')]).toEqual([
    '12582912 -4194304',
    expect.stringMatching(/^60\d{5}\S* 34\d{5}/),
  ]);
  expect(valueIn(set.querySelectorAll('TileMatrix')[16], 'ScaleDenominator') * 0.00028).toBeCloseTo(1, 9);
});

it('states limits outside which there is nothing, and that are tight to a tile', async () => {
  for (const link of (await capabilities()).querySelectorAll('Layer')[1].querySelectorAll('TileMatrixSetLink')) {
    const limits = [...link.querySelectorAll('TileMatrixLimits')].find(
      (candidate) => valueIn(candidate, 'TileMatrix') === '15',
    );
    const [top, bottom, left, right] = ['MinTileRow', 'MaxTileRow', 'MinTileCol', 'MaxTileCol'].map((name) =>
      Number(valueIn(limits, name)),
    );
    const shown = [];
    for (let y = top - 1; y <= bottom + 1; y++) {
      for (let x = left - 1; x <= right + 1; x++)
        if (!(await image(`/tiles/AAA-amplitude/${valueIn(link, 'TileMatrixSet')}/15/${x}/${y}.png`)).isBlank)
          shown.push([x, y]);
    }
    const [xs, ys] = [0, 1].map((axis) => shown.map((tile) => tile[axis]));
    // The raster's own border of nodata may reach into one more.
    const slack = [Math.min(...ys) - top, bottom - Math.max(...ys), Math.min(...xs) - left, right - Math.max(...xs)];
    expect([Math.min(...slack), Math.max(...slack) <= 1]).toEqual([0, true]);
  }
});

it('tells the amplitude at a pixel', async () => {
  const [I, J] = gridPixel('EPSG31467', 14).map((pixel) => Math.floor(pixel % 256));
  const { features } = await json(kvp({ REQUEST: 'GetFeatureInfo', I, J, INFOFORMAT: 'application/json' }));
  expect(features[0].properties.amplitude).toBeGreaterThan(4.4);
});

it.each([
  [kvp({ TILEROW: row + 9 }), 400, 'TileOutOfRange', 'TILEROW'],
  [kvp({ TILECOL: -1 }), 400, 'TileOutOfRange', 'TILECOL'],
  [kvp({ TILECOL: 'x' }), 400, 'InvalidParameterValue', 'TILECOL'],
  [kvp({ LAYER: 'none' }), 400, 'InvalidParameterValue', 'LAYER'],
  [kvp({ STYLE: 'none' }), 400, 'InvalidParameterValue', 'STYLE'],
  [kvp({ TILEMATRIXSET: 'EPSG32601' }), 400, 'InvalidParameterValue', 'TILEMATRIXSET'],
  [kvp({ FORMAT: undefined }), 400, 'MissingParameterValue', 'FORMAT'],
  [kvp({ REQUEST: 'GetCoffee' }), 501, 'OperationNotSupported', 'REQUEST'],
  [kvp({ REQUEST: 'GetCapabilities', AcceptVersions: '2.0.0' }), 400, 'VersionNegotiationFailed', 'AcceptVersions'],
  ['/wmts/1.0.0/none/default/EPSG31467/0/0/0.png', 404, 'InvalidParameterValue', 'LAYER'],
])('refuses %s', async (path, status, code, locator) => {
  const response = await get(path);
  expect([response.status, await response.text()]).toEqual([
    status,
    expect.stringContaining(`exceptionCode="${code}" locator="${locator}"`),
  ]);
});
