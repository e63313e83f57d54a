import { constants, crc32, deflateSync } from 'node:zlib';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const COLOUR_TYPE_PALETTE = 3;

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A PNG with a palette of RGB triples, whose index 0 is transparent. For speckle this is 20 times faster than RGBA. */
export function encodePalettePng(indices: Uint8Array, width: number, height: number, palette: Uint8Array): Buffer {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8, COLOUR_TYPE_PALETTE], 8);
  // Each row starts with its filter type: 1 stores the difference from the pixel before.
  const rows = new Uint8Array((width + 1) * height);
  for (let row = 0, from = 0, to = 0; row < height; row++) {
    rows[to++] = 1;
    for (let column = 0; column < width; column++, from++)
      rows[to++] = column === 0 ? indices[from] : indices[from] - indices[from - 1];
  }
  const data = deflateSync(rows, { strategy: constants.Z_RLE });
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', palette),
    chunk('tRNS', Uint8Array.of(0)),
    chunk('IDAT', data),
    chunk('IEND', new Uint8Array(0)),
  ]);
}
