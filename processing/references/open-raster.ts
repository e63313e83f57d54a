import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { GdalError, type RasterInfo } from '../gdal/gdal.ts';
import { writeRawValues } from '../gdal/raw-raster.ts';
import { withArchive } from '../pmtiles/reader.ts';
import type { Affine } from '../raster/placement.ts';
import { readBag } from '../readers/grids/bag.ts';
import { readTextGrid } from '../readers/grids/text-grid.ts';
import { checkGridSize, type ValueGrid, type VerticalHints } from '../readers/grids/value-grid.ts';
import { readXyz } from '../readers/grids/xyz.ts';
import { readPrj, readWorldFile } from '../readers/maps/sidecars.ts';
import { asRegularGrid, type GriddingOptions, gridScattered } from '../terrain/gridding.ts';
import { counted } from '../wording.ts';
import type { Source } from './detect.ts';
import type { SourceJob } from './job.ts';

/** A raster of any format, as a file that GDAL can read, with its georeference apart. */
export interface OpenRaster {
  path: string;
  info: RasterInfo;
  transform: Affine;
  crsText?: string;
  hints: VerticalHints;
  /** How it was made, where it was not a raster. */
  origin?: string;
}

const MAX_MAP_PIXELS = 400e6;
const METRES_PER_UNIT: [RegExp, number][] = [
  [/^(us.*f(oo)?t|foot.?us)/i, 1200 / 3937],
  [/^f(ee|oo)?t/i, 0.3048],
  [/^(cm|centim)/i, 0.01],
  [/^(dm|decim)/i, 0.1],
];

export function affineOf([west, a, b, north, d, e]: number[]): Affine {
  return [a, b, west, d, e, north];
}

export function metresPerUnitOf(unit: string | undefined): number | undefined {
  return METRES_PER_UNIT.find(([pattern]) => pattern.test(unit ?? ''))?.[1];
}

function hintsOf({ bands: [band], coordinateSystem }: RasterInfo): VerticalHints {
  const [, datum, direction, unit] =
    /VERTCRS\["([^"]*)".*?AXIS\["[^"]*",(up|down),\s*LENGTHUNIT\["([^"]*)"/s.exec(coordinateSystem?.wkt ?? '') ?? [];
  return {
    datum,
    positive: direction as VerticalHints['positive'],
    metres_per_unit: metresPerUnitOf(band.unit ?? unit),
    label: band.description,
  };
}

async function pixelsAndInfo(path: string, { gdal }: SourceJob): Promise<[pixels: string, info: RasterInfo]> {
  try {
    return [path, await gdal.rasterInfo(path)];
  } catch (error) {
    if (!(error instanceof GdalError && /missing codec/.test(error.message))) throw error;
  }
  const { unpackTiff } = await import('../readers/maps/packed-tiff.ts');
  const { pixels, standIn } = await unpackTiff(path, gdal.folder, MAX_MAP_PIXELS);
  return [pixels, { ...(await gdal.rasterInfo(standIn)), bands: (await gdal.rasterInfo(pixels)).bands }];
}

async function openImage(path: string, job: SourceJob): Promise<OpenRaster> {
  const [pixels, info] = await pixelsAndInfo(path, job);
  if (!info.bands?.length)
    throw new InputError({
      problem: 'it holds neither features nor one raster',
      remedy: 'Export the layer that you need as GeoTIFF or GeoJSON',
    });
  checkGridSize(...info.size, MAX_MAP_PIXELS);
  const own = info.geoTransform && affineOf(info.geoTransform);
  // GDAL finds world files too, but not as every editor saves them. A GeoTIFF's own tags come first.
  const transform = (info.coordinateSystem && own) || (readWorldFile(path) ?? own);
  if (!transform || transform.join() === '1,0,0,0,1,0') {
    throw new InputError({
      problem: info.gcps
        ? 'it is georeferenced by control points only'
        : 'it has no georeference: no GeoTIFF tags, and no world file beside it',
      remedy: info.gcps
        ? 'Warp it first, with gdalwarp or the georeferencer of QGIS'
        : 'Put its world file (.tfw, .pgw, .jgw) beside it, or georeference it in QGIS',
    });
  }
  const wkt = info.coordinateSystem?.wkt;
  return {
    path: pixels,
    info,
    transform,
    crsText: wkt && !wkt.startsWith('ENGCRS') ? wkt : readPrj(path),
    hints: hintsOf(info),
  };
}

async function readGrid(
  { format, paths: [path] }: Source,
  job: SourceJob & GriddingOptions,
): Promise<ValueGrid & { origin?: string }> {
  if (format === 'bag') return readBag(path);
  if (format === 'text-grid') return readTextGrid(path, job);
  const soundings = await readXyz(path, job);
  const hints = {
    label: soundings.label,
    metres_per_unit: metresPerUnitOf(/[[(]\s*(\w+)/.exec(soundings.label ?? '')?.[1]),
  };
  const regular = job.cellM === undefined && asRegularGrid(soundings);
  if (regular) return { ...regular, hints };
  const grid = gridScattered(soundings, job);
  return {
    ...grid,
    hints,
    origin: `Interpolated from ${counted(soundings.z.length, 'scattered point')}, across gaps of up to ${grid.maxGapM} m.`,
  };
}

export async function openRaster(source: Source, job: SourceJob & GriddingOptions): Promise<OpenRaster> {
  const [{ gdal }, [path]] = [job, source.paths];
  if (source.format === 'image' || source.format === 'tables') return openImage(path, job);
  if (source.format === 'raster-archive') {
    const { joinArchive } = await import('../readers/maps/raster-archive.ts');
    const { pixels, transform } = await withArchive(path, (archive) =>
      joinArchive(archive, gdal.folder, MAX_MAP_PIXELS, job.reporter.warn),
    );
    return { path: pixels, info: await gdal.rasterInfo(pixels), transform, crsText: 'EPSG:3857', hints: {} };
  }
  const grid = await readGrid(source, job);
  const pixels = writeRawValues(join(gdal.folder, 'grid.raw'), grid);
  const { transform, crsText = readPrj(path), hints = {}, origin } = grid;
  return { path: pixels, info: await gdal.rasterInfo(pixels), transform, crsText, hints, origin };
}
