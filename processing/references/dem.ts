import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Feature, LineString } from 'geojson';
import { InputError } from '../errors.ts';
import { writeRawValues } from '../gdal/raw-raster.ts';
import type { Point } from '../geodesy/box.ts';
import { clamp, niceStepAbove } from '../numeric/statistics.ts';
import type { Stretch } from '../raster/colourise.ts';
import { rasterStatistics } from '../raster/statistics.ts';
import { checkGridSize } from '../readers/grids/value-grid.ts';
import type { Warn } from '../reporter.ts';
import {
  flankFeatures,
  isobathFeatures,
  regularDepths,
  USUAL_FLANK,
  USUAL_ISOBATHS_M,
} from '../terrain/derived-lines.ts';
import { type DepthModel, gradientOf, shadedRelief, slopePercentOf } from '../terrain/gradient.ts';
import { TooManyIsolines } from '../terrain/isolines.ts';
import { geoJsonText } from '../vector/shape.ts';
import { counted, roughly } from '../wording.ts';
import { assetOf, datumNameOf, depthScaleOf, type Vertical } from '../workspace/shelved-item.ts';
import { inferSense, senseUnderTracks } from './depth-sense.ts';
import type { DemOptions, Prepared, SourceJob } from './job.ts';
import { metresPerUnitOf, type OpenRaster } from './open-raster.ts';
import { COG_ARGS, type PlacedRaster, placeRaster } from './place-raster.ts';

/** What programs write for nodata, often without declaring it. */
const isSentinel = (value: number) => Math.abs(value) >= 99_999 || [-9999, 9999, -32768, -32767].includes(value);
const MAX_STORED_VERTICES = 3e6;
/** Relief is exaggerated until the steepest ground is at least this steep, since a sea bed is too flat to cast shade. */
const SHADED_SLOPE_PERCENT = 60;

async function readValues({ path }: PlacedRaster, { gdal, reporter }: SourceJob): Promise<Float32Array> {
  // This format is bare pixels, with its header in another file.
  const band = async (args: string[], name: string) =>
    readFileSync(await gdal.convert('gdal_translate', path, ['-of', 'ISCE', ...args], name));
  const values = new Float32Array(new Uint8Array(await band(['-b', '1'], 'values')).buffer);
  const mask = await band(['-b', 'mask', '-ot', 'Byte', '-a_nodata', 'none'], 'mask');
  let sentinelCount = 0;
  for (let i = 0; i < values.length; i++) {
    if (mask[i] !== 0 && isSentinel(values[i])) sentinelCount++;
    if (mask[i] === 0 || isSentinel(values[i])) values[i] = Number.NaN;
  }
  if (sentinelCount > 0)
    reporter.warn(
      `${counted(sentinelCount, 'cell')} with a value such as -9999 ${sentinelCount === 1 ? 'is' : 'are'} taken as nodata.`,
    );
  if (values.some(Number.isFinite)) return values;
  throw new InputError({ problem: 'no cell has a value', remedy: 'Export it again' });
}

function verticalOf(
  values: Float32Array,
  { hints }: OpenRaster,
  { placement }: PlacedRaster,
  tracks: Point[],
  job: SourceJob & DemOptions,
): Vertical {
  const underTracks = senseUnderTracks(values, placement, tracks);
  const sense = job.positive
    ? { positive: job.positive, positive_because: '--positive says so' }
    : inferSense(values, hints, underTracks);
  if (underTracks && underTracks.positive !== sense.positive)
    job.reporter.warn(`With values positive ${sense.positive}, the ship's track lies on land. Check --positive.`);
  if (sense.positive_because === 'assumed') {
    const [taken, other] = sense.positive === 'up' ? ['heights, positive up', 'down'] : ['depths, positive down', 'up'];
    job.reporter.warn(
      `Nothing tells which way its values count, so they are taken as ${taken}. If that is wrong, add it again with --positive ${other}.`,
    );
  }
  const metresPerUnit = job.zUnit ? metresPerUnitOf(job.zUnit) : hints.metres_per_unit;
  return {
    ...sense,
    metres_per_unit: metresPerUnit ?? 1,
    datum: job.verticalDatum ?? hints.datum,
    offset_m: job.datumOffsetM,
  };
}

/** The lines of as many `levels` as a map can carry. */
function linesUpToLimit<Level>(
  levels: Level[],
  linesAt: (level: Level) => Feature<LineString>[],
  what: string,
  warn: Warn,
): string {
  const features: Feature[] = [];
  try {
    let vertexCount = 0;
    for (const level of levels) {
      const lines = linesAt(level);
      vertexCount += lines.reduce((sum, { geometry }) => sum + geometry.coordinates.length, 0);
      if (vertexCount > MAX_STORED_VERTICES) throw new TooManyIsolines();
      for (const line of lines) features.push(line);
    }
  } catch (error) {
    if (!(error instanceof TooManyIsolines)) throw error;
    warn(`The model is too rough to keep all its ${what}, so some are left out. Resample it more coarsely.`);
  }
  return geoJsonText(features);
}

function describe(
  { origin }: OpenRaster,
  { summary }: PlacedRaster,
  vertical: Vertical,
  [leastM, mostM]: number[],
): string {
  const { positive, positive_because, metres_per_unit, datum, offset_m } = vertical;
  return [
    `A depth model of ${summary}.`,
    origin,
    `Its values are ${positive === 'up' ? 'heights, positive up' : 'depths, positive down'}${metres_per_unit === 1 ? '' : `, in units of ${roughly(metres_per_unit)} m`} (${positive_because}).`,
    offset_m !== undefined && `${datum ?? 'Its zero'} lies ${offset_m} m above chart datum.`,
    `Depths run from ${roughly(leastM)} to ${roughly(mostM)} m below ${datumNameOf(vertical)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** A depth model with its values as they are, and the layers derived from it. `tracks` help to tell its sign. */
export async function prepareDem(raster: OpenRaster, tracks: Point[], job: SourceJob & DemOptions): Promise<Prepared> {
  const {
    gdal,
    reporter,
    isobaths = [],
    flankSlopePercent = USUAL_FLANK.slopePercent,
    flankDzDy = USUAL_FLANK.dzdy,
  } = job;
  checkGridSize(...raster.info.size);
  if (
    ['Red', 'Palette'].includes(raster.info.bands[0].colorInterpretation ?? '') &&
    raster.info.bands[0].type === 'Byte'
  )
    throw new InputError({
      problem: 'it holds colours, and no depths',
      remedy: 'Add it with --as map, or export the depths themselves',
    });
  const placed = await placeRaster(raster, ['-b', '1', '-unscale', '-ot', 'Float32'], job);
  const stored = await readValues(placed, job);
  const vertical = verticalOf(stored, raster, placed, tracks, job);
  const [scale, offsetM] = depthScaleOf(vertical);
  const model: DepthModel = { ...placed.placement, values: stored.map((value) => value * scale + offsetM) };
  const [depths, gradient] = [rasterStatistics(model.values), gradientOf(model)];

  const [files, assets]: [Prepared['files'], Prepared['assets']] = [new Map(), {}];
  const store = async (name: string, title: string, values: Float32Array, stretch: Stretch) => {
    reporter.progress(`writing ${name}.tif`, files.size / 5);
    const raw = writeRawValues(join(gdal.folder, 'layer.raw'), { ...model, values });
    files.set(`${name}.tif`, {
      movedFrom: await gdal.convert('gdal_translate', raw, [...COG_ARGS, ...placed.gdalArgs], name),
    });
    assets[name] = assetOf(`${name}.tif`, title, stretch);
  };
  const slope = slopePercentOf(gradient);
  const steepPercent = niceStepAbove(rasterStatistics(slope).stretch[1] || 1);
  const exaggeration = clamp(niceStepAbove(SHADED_SLOPE_PERCENT / steepPercent), 1, 100);
  await store('dem', 'The values as they were given', stored, depths.stretch);
  await store(
    'relief',
    `Shaded relief, lit from the north-west, heights times ${exaggeration}`,
    shadedRelief(gradient, exaggeration),
    [0, 255],
  );
  await store('slope', 'Slope, in per cent', slope, [0, steepPercent]);
  await store('dzdy', 'dz/dy: the rise of the ground towards grid north', gradient.dzdy, [
    -steepPercent / 200,
    steepPercent / 200,
  ]);

  reporter.progress('tracing isobaths and flanks', 0.8);
  const regular = regularDepths(model, job.intervalM);
  if (regular.depthsM.length > 1000)
    throw new InputError({
      problem: `an interval of ${regular.intervalM} m gives over 1000 isobaths`,
      remedy: 'Choose a larger one',
    });
  for (const depthM of isobaths.filter((level) => level < depths.minimum || level > depths.maximum))
    reporter.warn(`It has no isobath of ${depthM} m. Depths count positive down.`);
  const depthsM = [...new Set([...isobaths, ...USUAL_ISOBATHS_M, ...regular.depthsM])];
  const criteria = [
    ['slope', flankSlopePercent],
    ['dzdy', flankDzDy],
  ] as const;
  files.set(
    'isobaths.geojson',
    linesUpToLimit(depthsM, (depthM) => isobathFeatures(model, depthM), 'isobaths', reporter.warn),
  );
  files.set(
    'flank.geojson',
    linesUpToLimit(
      [...criteria],
      ([name, level]) => flankFeatures(model, gradient, name, level),
      'flanks',
      reporter.warn,
    ),
  );
  assets.isobaths = assetOf('isobaths.geojson', `Isobaths every ${regular.intervalM} m below ${datumNameOf(vertical)}`);
  assets.flank = assetOf(
    'flank.geojson',
    `Top and foot of flanks, by a slope of ${flankSlopePercent} % and by dz/dy = ${flankDzDy}`,
  );

  const settings = {
    interval_m: regular.intervalM,
    isobaths_m: isobaths,
    flank_slope_percent: flankSlopePercent,
    flank_dzdy: flankDzDy,
    relief_exaggeration: exaggeration,
  };
  const properties = { ...placed.properties, 'radarscan:vertical': vertical, 'radarscan:settings': settings };
  return {
    kind: 'dem',
    bbox: placed.bbox,
    description: describe(raster, placed, vertical, [depths.minimum, depths.maximum]),
    properties,
    assets,
    files,
  };
}
