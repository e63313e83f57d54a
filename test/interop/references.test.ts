import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { addReference } from '../../index.ts';
import { MAIN, started } from '../support/cli.ts';
import { fileWith, folderWith, listening, readJson } from '../support/files.ts';
import { clientOf, query } from '../support/server.ts';
import { GK3, pythonJson, run, shared } from './outside.ts';
import { PYTHON } from './places.ts';
import { firstOf, RUNS_ALL } from './scope.ts';

const workspace = folderWith();
const stored = (name, file) => join(workspace, 'references', name, file);
const featuresOf = (name, file = 'features.geojson') => readJson(stored(name, file)).features;
let server;
beforeAll(async () => {
  await addReference(fileWith('{"type":"Point","coordinates":[8,55]}'), { workspace, name: 'first' });
  server = await started('serve', '-w', workspace);
});
afterAll(() => server.stop());

async function addAndCompare(source, name, options = {}, crs = options.crs) {
  const { assets } = await addReference(source, { workspace, name, ...options });
  const given = { source, stored: stored(name, Object.values(assets)[0].href), url: server.url, layer: name, crs };
  return JSON.parse(run(PYTHON, [join(import.meta.dirname, 'compare_rasters.py')], JSON.stringify(given)));
}

const inPlace = { shiftPixels: expect.toSatisfy((pixels) => pixels < 0.25) };
const exactly = { ...inPlace, valueError: 0, maskError: 0 };

function translated(source, name, ...args) {
  const path = join(folderWith(), name);
  run('gdal_translate', ['-q', ...args, source, path], '', { GDAL_PAM_ENABLED: 'NO' });
  return path;
}

describe('the public rasters', () => {
  const REFUSED = {
    float_nan: /does not name its coordinate system/,
    rotated: /does not name its coordinate system/,
    sample_bigtiff: /has no georeference/,
    test_with_mask_1bit: /has no georeference/,
  };
  const files = ['geotiff', 'bag'].flatMap((folder) =>
    readdirSync(shared('data', folder))
      .filter((file) => /\.(tif|bag)$/.test(file))
      .map((file) => [file, folder]),
  );

  it.each(files)(
    "%s lands where GDAL puts it, with GDAL's values, or is refused by its cause",
    async (file, folder) => {
      const [source, { name }] = [shared('data', folder, file), parse(file)];
      if (REFUSED[name]) return expect(addReference(source, { workspace, name })).rejects.toThrow(REFUSED[name]);
      // Two JPEG decoders may round differently.
      const expected =
        name === 'cogeo' ? { ...exactly, valueError: expect.toSatisfy((levels) => levels <= 3) } : exactly;
      expect(await addAndCompare(source, name, {}, name.endsWith('fax4') ? 'EPSG:31467' : undefined)).toEqual(expected);
    },
  );

  it.each(['float_nan', 'rotated'])('%s, which is mirrored or turned, does so too with --crs', async (name) => {
    expect(await addAndCompare(shared('data/geotiff', `${name}.tif`), name, { crs: 'EPSG:32632' })).toEqual(exactly);
  });
});

describe('rasters as GDAL writes them', () => {
  const [picture, depths] = [shared('data/geotiff/cogeo.tif'), shared('data/geotiff/list_gk3_i16_pred2_bigendian.tif')];
  const at = (crs, x, y, size = 2000) => [
    '-outsize',
    '200',
    '200',
    '-mask',
    'none',
    '-a_srs',
    crs,
    '-a_ullr',
    ...[x, y + size, x + size, y].map(String),
  ];

  it.each(
    firstOf(2, [
      ['UTM, as WebP', [...at('EPSG:25832', 460_000, 6_100_000), '-co', 'COMPRESS=WEBP', '-co', 'WEBP_LOSSLESS=YES']],
      ['Swiss LV95', at('EPSG:2056', 2_600_000, 1_200_000)],
      ['the British grid', at('EPSG:27700', 400_000, 300_000)],
      ['US survey feet', at('EPSG:2263', 980_000, 190_000)],
      ['grads from Paris', at('EPSG:27572', 600_000, 2_400_000)],
      ['UTM with its zone in front', at('EPSG:4647', 32_460_000, 6_100_000)],
      ['Soldner on DHDN', at('EPSG:3068', 20_000, 20_000)],
      ['degrees of ED50', at('EPSG:4230', 8.4, 55, 0.02)],
    ]),
  )('land in %s', async (_, args) => {
    expect(await addAndCompare(translated(picture, 'map.tif', ...args), 'other')).toEqual(exactly);
  });

  it('are resampled where our geodesy cannot follow, and say so', async () => {
    const { warnings, reporter } = listening();
    expect(
      await addAndCompare(translated(picture, 'map.tif', ...at('EPSG:2053', -20_000, 3_300_000)), 'other', {
        reporter,
      }),
    ).toMatchObject({ shiftPixels: expect.toSatisfy((pixels) => pixels < 1.5) });
    expect(warnings.join()).toMatch(/resampled to EPSG:327/);
  });

  it("offer a foreign code by WMS, in the authority's axis order", async () => {
    await addReference(translated(picture, 'map.tif', ...at('EPSG:3035', 4_200_000, 3_500_000)), {
      workspace,
      name: 'laea',
    });
    const client = clientOf(() => server.url);
    expect(await client.text('/wms?request=GetCapabilities')).toContain(
      '<BoundingBox CRS="EPSG:3035" minx="3500000" miny="4200000"',
    );
    const map = {
      request: 'GetMap',
      version: '1.3.0',
      layers: 'laea',
      crs: 'EPSG:3035',
      bbox: '3500000,4200000,3502000,4204000',
      width: 4,
      height: 2,
      format: 'image/png',
      transparent: true,
    };
    const { at: pixel } = await client.image(`/wms${query(map)}`);
    expect([pixel(1, 0)[3], pixel(2, 0)[3]]).toEqual([255, 0]);
    expect(
      await client.text(`/wms${query({ ...map, request: 'GetFeatureInfo', query_layers: 'laea', i: 0, j: 0 })}`),
    ).toContain('LayerNotQueryable');
  });

  it.each([
    [
      'map.jpg',
      picture,
      ['-of', 'JPEG', '-co', 'WORLDFILE=YES', '-mask', 'none', '-outsize', '25%', '25%'],
      'EPSG:3857',
    ],
    ['dem.asc', depths, ['-of', 'AAIGrid', '-a_nodata', '450'], undefined],
    ['dem.grd', depths, ['-of', 'GSAG'], 'EPSG:31467'],
    ['dem7.grd', depths, ['-of', 'GS7BG'], 'EPSG:31467'],
    ['dem.xyz', depths, ['-of', 'XYZ', '-srcwin', '200', '200', '150', '100'], 'EPSG:31467'],
    ['dem.tif', depths, ['-co', 'COMPRESS=ZSTD', '-co', 'PREDICTOR=2'], undefined],
    ['scaled.tif', depths, ['-a_scale', '0.01', '-a_offset', '-7'], undefined],
  ])('%s reads as GDAL reads it', async (name, source, args, crs) => {
    const expected = name.endsWith('jpg')
      ? { ...exactly, valueError: expect.toSatisfy((levels) => levels <= 3) }
      : exactly;
    expect(await addAndCompare(translated(source, name, ...args), 'other', { crs })).toEqual(expected);
  });

  it.runIf(RUNS_ALL)('imports a sheet of 10,000 pixels square in under 1 GiB', () => {
    const sheet = translated(
      picture,
      'sheet.tif',
      ...at('EPSG:31467', 3_450_000, 6_090_000, 25_000).slice(3),
      '-outsize',
      '10000',
      '10000',
      '-co',
      'COMPRESS=PACKBITS',
    );
    const peakKib = pythonJson(
      'import resource, subprocess\nsubprocess.run(given, check=True, stdout=subprocess.DEVNULL)\nprint(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)',
      [process.execPath, MAIN, 'add', sheet, '-w', workspace, '--name', 'sheet'],
    );
    console.log(`A sheet of 10,000 pixels square peaks at ${Math.round(peakKib / 1024)} MiB`);
    expect(peakKib).toBeLessThan(1 << 20);
    run(PYTHON, ['-m', 'osgeo_utils.samples.validate_cloud_optimized_geotiff', stored('sheet', 'map.tif')]);
    expect(JSON.parse(run('gdalinfo', ['-json', stored('sheet', 'map.tif')])).bands[0].overviews.length).toBe(6);
  });
});

it('derives relief, slope and isolines as gdaldem and gdal_contour do, up to nodata', async () => {
  const source = translated(
    shared('data/bag/JD211_public_Release_1-4_UTM.bag'),
    'part.tif',
    '-b',
    '1',
    '-srcwin',
    '300',
    '300',
    '400',
    '300',
  );
  const { properties } = await addReference(source, { workspace, name: 'bank', isobaths: [52.123] });
  const found = pythonJson(
    `import numpy as np
from osgeo import gdal, ogr
from pyproj import Transformer
from scipy.spatial import cKDTree
source, folder, exaggeration = given
def difference(name, mode, **options):
    theirs = gdal.DEMProcessing("", source, mode, format="MEM", **options)
    shown, ours = theirs.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0, gdal.Open(f"{folder}/{name}.tif").ReadAsArray()
    return [float(np.abs(ours - theirs.ReadAsArray())[shown].max()), float(np.mean(shown != np.isfinite(ours))), float(shown.mean())]
def distances(raster, level, name, wanted):
    memory = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer, band = memory.CreateLayer("lines"), raster.GetRasterBand(1)
    gdal.ContourGenerateEx(band, layer, [f"FIXED_LEVELS={level}", f"NODATA={band.GetNoDataValue()}"])
    theirs = np.concatenate([feature.geometry().GetPoints() for feature in layer])[:, :2]
    lines = [f["geometry"]["coordinates"] for f in json.load(open(f"{folder}/{name}.geojson"))["features"] if wanted.items() <= f["properties"].items()]
    ours = np.column_stack(Transformer.from_crs(4326, 32602, always_xy=True).transform(*np.concatenate(lines).T))
    return [float(np.quantile(cKDTree(theirs).query(ours)[0], 0.999)), float(np.mean(cKDTree(ours).query(theirs)[0] < 0.05))]
print(json.dumps({"slope": difference("slope", "slope", slopeFormat="percent"), "relief": difference("relief", "hillshade", zFactor=exaggeration),
  "isobath": distances(gdal.Open(source), -52.123, "isobaths", {"depth_m": 52.123}),
  "flank": distances(gdal.DEMProcessing("", source, "slope", format="MEM", slopeFormat="percent"), 2, "flank", {"criterion": "slope"})}))`,
    [source, stored('bank', '.'), properties['radarscan:settings'].relief_exaggeration],
  );
  const below = (limit) => expect.toSatisfy((value) => value <= limit);
  const above = (limit) => expect.toSatisfy((value) => value > limit);
  // The largest difference, the share of cells that differ in nodata, and the share with data.
  expect([found.slope, found.relief]).toEqual([
    [below(0.001), 0, below(0.95)],
    [below(1), 0, below(0.95)],
  ]);
  // Our vertices' distance from GDAL's in metres, and the share of GDAL's that we have: it runs half a cell further, and keeps every speck.
  expect([found.isobath, found.flank]).toEqual([
    [below(0.02), above(0.97)],
    [below(0.05), above(0.3)],
  ]);
});

describe('the chart', () => {
  const cells = Object.fromEntries(
    readdirSync(shared('data/s57')).map((name) => [name, readFileSync(shared('data/s57', name))]),
  );
  const countOf = (name, kind) => featuresOf(name).filter(({ properties }) => properties.kind === kind).length;

  it('yields its depth contours and coastlines from a zip with the updates in folders of their own, and looks like a chart', async () => {
    const zip = fileWith(
      zipSync(
        Object.fromEntries(
          Object.entries(cells).map(([name, bytes], i) => [`ENC_ROOT/${i}/${name.toLowerCase()}`, bytes]),
        ),
      ),
      'chart.zip',
    );
    const { properties } = await addReference(zip, { workspace, name: 'chart' });
    expect(['depth-contour', 'coastline', 'buoy', 'light'].map((kind) => countOf('chart', kind))).toEqual([
      406, 123, 13, 29,
    ]);
    expect(properties.title).toContain('not for navigation');
    const soundings = pythonJson(
      'from osgeo import ogr\nchart = ogr.Open(given)\nprint(json.dumps(sorted(p.GetZ() for f in chart.GetLayerByName("SOUNDG") for p in f.geometry())))',
      shared('data/s57/US5WA22M.000'),
    );
    expect(
      featuresOf('chart')
        .flatMap(({ properties }) => (properties.kind === 'sounding' ? [properties.depth_m] : []))
        .sort((a, b) => a - b),
    ).toEqual(soundings.map((depthM) => expect.closeTo(depthM, 6)));
    expect(featuresOf('chart').map(({ properties }) => properties.character)).toContain('Fl Y 4s');
    // Within the largest area of land, of deep water and of drying flats.
    const places = pythonJson(
      `from osgeo import ogr
chart = ogr.Open(given)
def inside(name, holds):
    areas = [f.geometry().Clone() for f in chart.GetLayerByName(name) if holds(f) and f.geometry().GetDimension() == 2]
    return max(areas, key=lambda area: area.Area()).PointOnSurface().GetPoint_2D()
print(json.dumps([inside("LNDARE", bool), inside("DEPARE", lambda f: f["DRVAL1"] > 9), inside("DEPARE", lambda f: f["DRVAL1"] < 0)]))`,
      shared('data/s57/US5WA22M.000'),
    );
    const colours = places.map(async ([lon, lat]) => {
      const map = {
        request: 'GetMap',
        version: '1.1.1',
        layers: 'chart',
        srs: 'CRS:84',
        bbox: [lon, lat, lon + 1e-6, lat + 1e-6],
        width: 1,
        height: 1,
        format: 'image/png',
      };
      return (await clientOf(() => server.url).image(`/wms${query(map)}`)).data.toString('hex', 0, 3);
    });
    expect(await Promise.all(colours)).toEqual(['f0dfa3', 'f7fbfe', 'aecb8f']);
  });

  it('says that an update is missing, and that a cut cell is damaged', async () => {
    const [{ 'US5WA22M.002': _, ...withGap }, { warnings, reporter }] = [cells, listening()];
    await addReference(join(folderWith(withGap), 'US5WA22M.000'), { workspace, name: 'gap', reporter });
    expect(warnings).toEqual([expect.stringMatching(/update 2 is missing.*as of update 1/)]);
    await expect(
      addReference(fileWith(cells['US5WA22M.000'].subarray(0, 1e6), 'A.000'), { workspace, name: 'cut' }),
    ).rejects.toThrow(/A.000: .*(damaged|cannot be read)/);
  });
});

describe('lines', () => {
  const outline = shared(
    'data/sylt',
    readdirSync(shared('data/sylt')).find((name) => /^list.*geojson$/.test(name)),
  );
  const truth = () => readJson(outline).features[0].geometry.coordinates.flat(1);
  const inGk3 = () => {
    const path = join(folderWith(), 'gk3.geojson');
    run('ogr2ogr', ['-t_srs', GK3, path, outline]);
    return path;
  };

  it.each([
    ['ESRI Shapefile', 'Küste.shp.zip', () => ['-a_srs', 'EPSG:31467', inGk3()]],
    ['GeoJSON', 'a.geojson', () => ['-a_srs', 'EPSG:31467', inGk3()]],
    ['GPKG', 'a.gpkg', () => ['-t_srs', 'EPSG:23032', outline]],
    ['ESRI Shapefile', 'a.shp', () => ['-t_srs', 'EPSG:3034', outline]],
  ])('from %s as %s come back to where they were', async (format, name, argsOf) => {
    const [path, args] = [join(folderWith(), name), argsOf()];
    run('ogr2ogr', ['-f', format, ...args.slice(0, -1), path, args.at(-1)]);
    await addReference(path, { workspace, name: 'outline' });
    const ours = featuresOf('outline')[0].geometry.coordinates.flat(1);
    const missM = ([lon, lat]) =>
      Math.min(...ours.map(([x, y]) => Math.hypot((x - lon) * 64_000, (y - lat) * 111_000)));
    expect(Math.max(...truth().map(missM))).toBeLessThan(0.06);
  });

  it('of a Shapefile without its .prj are refused with a suggestion', async () => {
    const folder = folderWith();
    run('ogr2ogr', ['-a_srs', 'None', join(folder, 'a.shp'), inGk3()]);
    await expect(addReference(folder, { workspace, name: 'outline' })).rejects.toThrow(
      'look like Gauss-Krüger zone 3; if so, pass --crs EPSG:31467',
    );
  });
});
