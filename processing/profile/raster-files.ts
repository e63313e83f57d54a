import { encodeCog } from '../raster/cog/writer.ts';
import { rasterStatistics } from '../raster/statistics.ts';
import { COG_TYPE, RASTER_NAMES, type RasterAsset, type RasterName } from '../workspace/item.ts';
import type { FolderContent } from '../workspace/staging.ts';
import type { RadarImage } from './image.ts';

/** Amplitudes keep this many steps over their range: four times those of a 12-bit converter. */
const AMPLITUDE_STEPS = 1 << 14;

/** The image as COGs, and their entries for the STAC item. */
export async function encodeRasters(
  image: RadarImage,
  metadata: Record<string, string>,
): Promise<{ files: FolderContent; assets: Record<RasterName, RasterAsset> }> {
  const bands: Record<RasterName, { values: Float32Array; description: string; unit: string; isWhole?: boolean }> = {
    amplitude: { values: image.amplitude, description: 'Amplitude as recorded', unit: image.unit },
    normalized: {
      values: image.normalized,
      description: 'Amplitude above the sea at the same range',
      unit: image.unit,
    },
    looks: { values: image.looks, description: 'Beams that fell on the pixel', unit: 'count', isWhole: true },
    range: { values: image.rangeM, description: 'Mean ground range from the radar', unit: 'm', isWhole: true },
    margin: { values: image.margin, description: 'Distance from the edge of the swath', unit: 'pixel', isWhole: true },
  };
  const files: FolderContent = new Map();
  const assets: Partial<Record<RasterName, RasterAsset>> = {};
  for (const name of RASTER_NAMES) {
    const { values, description, unit, isWhole } = bands[name];
    const statistics = rasterStatistics(values);
    const { stretch, validPercent, ...moments } = statistics;
    const precision = isWhole
      ? 1
      : 2 ** Math.floor(Math.log2((moments.maximum - moments.minimum || 1) / AMPLITUDE_STEPS));
    files.set(
      `${name}.tif`,
      await encodeCog({ grid: image.grid, values }, { description, unit, statistics, precision, metadata }),
    );
    assets[name] = {
      href: `./${name}.tif`,
      type: COG_TYPE,
      title: description,
      roles: [isWhole ? 'metadata' : 'data'],
      data_type: 'float32',
      nodata: 'nan',
      unit,
      statistics: { ...moments, valid_percent: validPercent },
      'radarscan:stretch': stretch,
    };
  }
  return { files, assets: assets as Record<RasterName, RasterAsset> };
}
