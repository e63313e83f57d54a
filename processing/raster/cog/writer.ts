import { promisify } from 'node:util';
import { constants, deflate } from 'node:zlib';
import { escapeMarkup } from '../../markup.ts';
import type { Raster } from '../grid.ts';
import type { RasterStatistics } from '../statistics.ts';
import { encodeDirectory, type Field } from './directory.ts';
import { geoKeyFields } from './geokeys.ts';
import { halve, type Level } from './overviews.ts';

export interface BandDescription {
  description: string;
  unit: string;
  statistics: RasterStatistics;
  /** Values are rounded to a multiple of this power of two. The bits below are noise, and do not compress. */
  precision: number;
  /** Dataset metadata, as gdalinfo lists it. */
  metadata?: Record<string, string>;
}

const TILE_PIXELS = 256;
const TILES_AT_ONCE = 32;
const deflateAsync = promisify(deflate);

const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  samplesPerPixel: 277,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoint: 33922,
  gdalMetadata: 42112,
  gdalNodata: 42113,
};

/** GDAL reports LAYOUT=COG only for a file that declares its layout straight after the header. */
const LAYOUT =
  'LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\nBLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ';
const LAYOUT_NOTICE = `GDAL_STRUCTURAL_METADATA_SIZE=${String(LAYOUT.length).padStart(6, '0')} bytes\n${LAYOUT}`;

/** One tile under TIFF's floating-point predictor: each row split into byte planes, high first, then differenced. */
function predictedTile({ width, height, values }: Level, left: number, top: number, precision: number): Uint8Array {
  const tile = new Uint8Array(4 * TILE_PIXELS * TILE_PIXELS);
  const row = new Float32Array(TILE_PIXELS);
  const rowBytes = new Uint8Array(row.buffer);
  for (let y = 0, at = 0; y < TILE_PIXELS; y++) {
    const validCount = top + y < height ? Math.min(width - left, TILE_PIXELS) : 0;
    row.fill(Number.NaN);
    for (let x = 0, from = (top + y) * width + left; x < validCount; x++, from++) {
      if (!Number.isNaN(values[from])) row[x] = Math.floor(values[from] / precision + 0.5) * precision;
    }
    for (let plane = 3, previous = 0; plane >= 0; plane--) {
      for (let from = plane; from < rowBytes.length; from += 4) {
        tile[at++] = rowBytes[from] - previous;
        previous = rowBytes[from];
      }
    }
  }
  return tile;
}

async function compressTiles(level: Level, precision: number): Promise<Buffer[]> {
  const across = Math.ceil(level.width / TILE_PIXELS);
  const count = across * Math.ceil(level.height / TILE_PIXELS);
  const tiles: Buffer[] = [];
  while (tiles.length < count) {
    const batch = Array.from({ length: Math.min(TILES_AT_ONCE, count - tiles.length) }, (_, i) => {
      const index = tiles.length + i;
      const tile = predictedTile(
        level,
        (index % across) * TILE_PIXELS,
        Math.floor(index / across) * TILE_PIXELS,
        precision,
      );
      // Speckle has no repeats to search for; run lengths take care of nodata, several times faster.
      return deflateAsync(tile, { strategy: constants.Z_RLE, chunkSize: tile.length });
    });
    // Copied, since a small result would keep its whole chunk alive.
    tiles.push(...(await Promise.all(batch)).map((tile) => Buffer.from(tile)));
  }
  return tiles;
}

function gdalMetadata({ description, unit, statistics, metadata = {} }: BandDescription): string {
  // GDAL unescapes an item's text twice.
  const item = (name: string, value: string | number, attributes = '') =>
    `<Item name="${name}"${attributes}>${escapeMarkup(escapeMarkup(String(value)))}</Item>`;
  const { minimum, maximum, mean, stddev, validPercent } = statistics;
  return `<GDALMetadata>${[
    ...Object.entries(metadata).map(([name, value]) => item(name, value)),
    ...Object.entries({
      MINIMUM: minimum,
      MAXIMUM: maximum,
      MEAN: mean,
      STDDEV: stddev,
      VALID_PERCENT: validPercent,
    }).map(([name, value]) => item(`STATISTICS_${name}`, value, ' sample="0"')),
    item('DESCRIPTION', description, ' sample="0" role="description"'),
    item('UNITTYPE', unit, ' sample="0" role="unittype"'),
  ].join('')}</GDALMetadata>`;
}

function imageFields({ width, height }: Level, tiles: Buffer[], tileOffsets: Uint32Array): Field[] {
  const [deflated, blackIsZero, floatingPoint] = [8, 1, 3];
  return [
    [TAG.width, Uint32Array.of(width)],
    [TAG.height, Uint32Array.of(height)],
    [TAG.bitsPerSample, Uint16Array.of(32)],
    [TAG.compression, Uint16Array.of(deflated)],
    [TAG.photometric, Uint16Array.of(blackIsZero)],
    [TAG.samplesPerPixel, Uint16Array.of(1)],
    [TAG.planarConfiguration, Uint16Array.of(1)],
    [TAG.predictor, Uint16Array.of(floatingPoint)],
    [TAG.tileWidth, Uint16Array.of(TILE_PIXELS)],
    [TAG.tileHeight, Uint16Array.of(TILE_PIXELS)],
    [TAG.tileOffsets, tileOffsets],
    [TAG.tileByteCounts, Uint32Array.from(tiles, (tile) => tile.length)],
    [TAG.sampleFormat, Uint16Array.of(floatingPoint)],
    [TAG.gdalNodata, 'nan'],
  ];
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** A Cloud Optimized GeoTIFF of one Float32 band: all directories first, then the tiles from the coarsest level on. */
export async function encodeCog({ grid, values }: Raster, band: BandDescription): Promise<Buffer> {
  const georeference: Field[] = [
    [TAG.pixelScale, Float64Array.of(grid.pixelSize, grid.pixelSize, 0)],
    [TAG.tiePoint, Float64Array.of(0, 0, 0, grid.west, grid.north, 0)],
    [TAG.gdalMetadata, gdalMetadata(band)],
    ...geoKeyFields(grid.crs),
  ];
  const images: { fields: Field[]; tiles: Buffer[]; tileOffsets: Uint32Array }[] = [];
  for (let level: Level = { width: grid.width, height: grid.height, values }; ; level = halve(level)) {
    const tiles = await compressTiles(level, band.precision);
    const tileOffsets = new Uint32Array(tiles.length);
    const own: Field[] = images.length === 0 ? georeference : [[TAG.subfileType, Uint32Array.of(1)]];
    images.push({ fields: [...imageFields(level, tiles, tileOffsets), ...own], tiles, tileOffsets });
    if (tiles.length === 1) break;
  }

  const notice = Buffer.from(LAYOUT_NOTICE.padEnd(LAYOUT_NOTICE.length + (LAYOUT_NOTICE.length % 2), '\0'));
  const header = Buffer.concat([Buffer.from('II*\0'), uint32(8 + notice.length), notice]);
  const encodeHead = () =>
    images.reduce(
      (head, { fields }, i) => Buffer.concat([head, encodeDirectory(fields, head.length, i === images.length - 1)]),
      header,
    );
  // The directories' length does not depend on the offsets in them, so they are encoded once to measure.
  let offset = encodeHead().length;
  const data: Buffer[] = [];
  for (const { tiles, tileOffsets } of images.toReversed()) {
    for (const [i, tile] of tiles.entries()) {
      tileOffsets[i] = offset + 4;
      data.push(uint32(tile.length), tile, tile.subarray(-4));
      offset += tile.length + 8;
    }
  }
  return Buffer.concat([encodeHead(), ...data]);
}
