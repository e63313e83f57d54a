import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addDecoder, BaseDecoder, fromFile, type GeoTIFF, type GeoTIFFImage } from 'geotiff';
import sharp from 'sharp';
import { InputError } from '../../errors.ts';
import { describeRaw } from '../../gdal/raw-raster.ts';
import { encodeDirectory, type Field } from '../../raster/cog/directory.ts';
import { checkGridSize } from '../grids/value-grid.ts';

// GDAL's WebAssembly build lacks JPEG, WebP, Zstandard and LERC within TIFF, so these are unpacked here.

const COMPRESSION = { jpeg: 7, webp: 50001 };
const [IS_MASK, IS_OVERVIEW] = [4, 1];
const ROWS_AT_ONCE = 256;
const GEO_TAGS = {
  ModelPixelScale: 33550,
  ModelTiepoint: 33922,
  ModelTransformation: 34264,
  GeoDoubleParams: 34736,
} as const;

/** geotiff's own JPEG decoder is slow and leaves YCbCr as it is, and its WebP decoder needs a browser. */
class PictureDecoder extends BaseDecoder {
  override async decodeBlock(block: ArrayBufferLike): Promise<ArrayBuffer> {
    const { tables, sampleCount } = this.parameters as unknown as { tables?: Uint8Array; sampleCount: number };
    // The shared tables end with a marker, and the block starts with one.
    const image = sharp(
      tables ? Buffer.concat([tables.slice(0, -2), new Uint8Array(block, 2)]) : new Uint8Array(block),
    );
    const pixels = sampleCount === 1 ? image.extractChannel(0) : sampleCount === 4 ? image.ensureAlpha() : image;
    return new Uint8Array(await pixels.raw().toBuffer()).buffer;
  }
}

addDecoder(
  Object.values(COMPRESSION),
  async () => PictureDecoder,
  async (directory) => {
    const tables = await directory.loadValue('JPEGTables');
    const isPlanar = (await directory.loadValue('PlanarConfiguration')) === 2;
    const sampleCount = isPlanar ? 1 : await directory.loadValue('SamplesPerPixel');
    return {
      tileWidth: 0,
      tileHeight: 0,
      planarConfiguration: 1,
      bitsPerSample: 8,
      predictor: 1,
      tables: tables && Uint8Array.from(tables),
      sampleCount,
    };
  },
);

/** An empty TIFF of the same size and georeference, which GDAL can open. */
async function writeStandIn(image: GeoTIFFImage, path: string): Promise<string> {
  const directory = image.fileDirectory;
  const [width, height] = [Uint32Array.of(image.getWidth()), Uint32Array.of(image.getHeight())];
  // Size, bits, photometric, and one strip of no bytes.
  const fields: Field[] = [
    [256, width],
    [257, height],
    [258, Uint16Array.of(8)],
    [262, Uint16Array.of(1)],
    [273, Uint32Array.of(0)],
    [278, height],
    [279, Uint32Array.of(0)],
  ];
  for (const [name, tag] of Object.entries(GEO_TAGS)) {
    const values = await directory.loadValue(name as keyof typeof GEO_TAGS);
    if (values) fields.push([tag, Float64Array.from(values)]);
  }
  const [keys, names] = [await directory.loadValue('GeoKeyDirectory'), await directory.loadValue('GeoAsciiParams')];
  if (keys) fields.push([34735, Uint16Array.from(keys)]);
  if (names) fields.push([34737, String(names).replaceAll('\0', '')]);
  writeFileSync(path, Buffer.concat([Buffer.from('II*\0\x08\0\0\0'), encodeDirectory(fields, 8, true)]));
  return path;
}

async function maskOf(tiff: GeoTIFF): Promise<GeoTIFFImage | undefined> {
  for (let index = 1; index < Math.min(await tiff.getImageCount(), 64); index++) {
    const image = await tiff.getImage(index);
    if ((Number(await image.fileDirectory.loadValue('NewSubfileType')) & (IS_MASK | IS_OVERVIEW)) === IS_MASK)
      return image;
  }
  return undefined;
}

async function unpack(tiff: GeoTIFF, folder: string, maxPixels: number): Promise<{ pixels: string; standIn: string }> {
  const [image, mask] = [await tiff.getImage(), await maskOf(tiff)];
  const [width, height, sampleCount] = [image.getWidth(), image.getHeight(), image.getSamplesPerPixel()];
  checkGridSize(width, height, maxPixels);
  if (
    ![0, 1, 2, 6].includes(Number(await image.fileDirectory.loadValue('PhotometricInterpretation'))) ||
    sampleCount > 4 ||
    (sampleCount === 4 && (await image.fileDirectory.loadValue('Compression')) === COMPRESSION.jpeg)
  )
    throw new InputError({
      problem: 'its colours are packed in a way that cannot be read',
      remedy: 'Save it with Deflate or LZW compression',
    });
  const hasMask = mask !== undefined && sampleCount % 2 === 1;
  const isByte = image.getBitsPerSample() === 8 && image.getSampleFormat() === 1;
  const bands = [...(sampleCount < 3 ? ['Gray', 'Alpha'] : ['Red', 'Green', 'Blue', 'Alpha'])].slice(
    0,
    sampleCount + Number(hasMask),
  );
  const path = join(folder, 'unpacked.raw');
  const descriptor = openSync(path, 'w');
  try {
    const rowsAtOnce = Math.max(ROWS_AT_ONCE, image.getTileHeight());
    for (let top = 0; top < height; top += rowsAtOnce) {
      const window = [0, top, width, Math.min(top + rowsAtOnce, height)];
      const samples = await image.readRasters({ window, interleave: true });
      const isShown = hasMask ? await mask.readRasters({ window, interleave: true }) : undefined;
      const rows = new (isByte ? Uint8Array : Float32Array)((samples.length / sampleCount) * bands.length);
      if (!isShown) rows.set(samples);
      for (let pixel = 0, from = 0, to = 0; isShown && pixel < isShown.length; pixel++) {
        for (let sample = 0; sample < sampleCount; sample++) rows[to++] = samples[from++];
        rows[to++] = isShown[pixel] ? 255 : 0;
      }
      writeFileSync(descriptor, rows);
    }
  } finally {
    closeSync(descriptor);
  }
  const layout = {
    width,
    height,
    type: isByte ? 'Byte' : 'Float32',
    bytesPerSample: isByte ? 1 : 4,
    bands,
    nodata: image.getGDALNoData() ?? undefined,
  };
  return { pixels: describeRaw(path, layout), standIn: await writeStandIn(image, join(folder, 'stand-in.tif')) };
}

/** Gives two files that GDAL can open: one with the pixels, and one with the georeference. */
export async function unpackTiff(
  path: string,
  folder: string,
  maxPixels: number,
): Promise<{ pixels: string; standIn: string }> {
  const tiff = await fromFile(path);
  try {
    return await unpack(tiff, folder, maxPixels);
  } catch (error) {
    if (error instanceof InputError || (error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError({
      problem: `its pixels cannot be unpacked (${(error as Error).message.split('\n')[0]})`,
      remedy: 'Copy it again, or save it with Deflate or LZW compression',
    });
  } finally {
    await tiff.close();
  }
}
