import { assetOf } from '../workspace/shelved-item.ts';
import type { Prepared, SourceJob } from './job.ts';
import type { OpenRaster } from './open-raster.ts';
import { COG_ARGS, placeRaster } from './place-raster.ts';

/** What makes red, green, blue and alpha of any bands. */
async function colourArgs({ path, info: { bands } }: OpenRaster, { gdal }: SourceJob): Promise<string[]> {
  if (bands[0].colorInterpretation === 'Palette') return ['-expand', 'rgba'];
  const named = ['Red', 'Green', 'Blue'].map(
    (colour) => bands.findIndex((band) => band.colorInterpretation === colour) + 1,
  );
  const numbers = named.includes(0) ? (bands.length < 3 ? [1, 1, 1] : [1, 2, 3]) : named;
  const selection = [...numbers, 'mask'].flatMap((band) => ['-b', String(band)]);
  const bits = Number(bands[0].metadata?.IMAGE_STRUCTURE?.NBITS ?? 8);
  if (bands[0].type === 'Byte' && bits === 8) return selection;
  const measured =
    bands[0].type === 'Byte' ? [] : (await gdal.rasterInfo(path, ['-mm'])).bands.slice(0, Math.max(...numbers));
  const low = measured.length > 0 ? Math.min(...measured.map(({ computedMin = 0 }) => computedMin)) : 0;
  const high =
    measured.length > 0 ? Math.max(low + 1e-6, ...measured.map(({ computedMax = 1 }) => computedMax)) : 2 ** bits - 1;
  return [
    ...selection,
    '-ot',
    'Byte',
    ...[1, 2, 3].flatMap((band) => [`-scale_${band}`, String(low), String(high), '0', '255']),
  ];
}

/** A map sheet as a COG in RGBA. GDAL streams it, so memory does not follow its size. */
export async function prepareMap(raster: OpenRaster, job: SourceJob): Promise<Prepared> {
  const { gdal, reporter } = job;
  const { bands } = raster.info;
  let { path } = raster;
  // Nodata in red alone is a colour like any other. Only a pixel that has it in every band is transparent.
  if (bands.length === 3 && bands[0].noDataValue !== undefined) {
    const everywhere = `NODATA_VALUES=${bands.map(({ noDataValue }) => noDataValue).join(' ')}`;
    path = await gdal.convert('gdal_translate', path, ['-of', 'VRT', '-a_nodata', 'none', '-mo', everywhere], 'masked');
  }
  const bandArgs = [
    ...(await colourArgs(raster, job)),
    '-colorinterp',
    'red,green,blue,alpha',
    '-a_nodata',
    'none',
    '-mask',
    'none',
    '-mo',
    'NODATA_VALUES=',
  ];
  const { bbox, properties, summary, ...placed } = await placeRaster({ ...raster, path }, bandArgs, job);
  reporter.progress('writing the map and its overviews', 0.2);
  const cog = await gdal.convert('gdal_translate', placed.path, [...COG_ARGS, '-co', 'NBITS=8'], 'map');
  return {
    kind: 'map',
    bbox,
    description: `A map of ${summary}.`,
    properties,
    assets: { map: assetOf('map.tif', 'The map, in RGBA') },
    files: new Map([['map.tif', { movedFrom: cog }]]),
  };
}
