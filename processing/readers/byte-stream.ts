import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Decompress } from 'fzstd';
import { asInputError, InputError } from '../errors.ts';

const CHUNK_BYTES = 1 << 18;
/** Four bytes of zstd can stand for 128 kB, so this unpacks to 64 MB at most. */
const ZSTD_SLICE_BYTES = 2048;

/** A file that ends early or is corrupt. What came before the damage is good. */
export class DamagedFileError extends InputError {
  constructor(file: string, place: string | undefined, problem: string) {
    super({ file, place, problem, remedy: 'Copy the file again, or pass --skip-damaged to use what can be read' });
  }
}

export function readFileStart(path: string, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const start = Buffer.alloc(length);
    return start.subarray(0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

function compressionOf(start: Buffer): 'gzip' | 'zstd' | undefined {
  if (start[0] === 0x1f && start[1] === 0x8b) return 'gzip';
  return start.length >= 4 && start.readUInt32LE(0) === 0xfd2fb528 ? 'zstd' : undefined;
}

async function* unzstd(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const ready: Buffer[] = [];
  const decoder = new Decompress((data) => ready.push(Buffer.from(data)));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += ZSTD_SLICE_BYTES) {
      decoder.push(chunk.subarray(at, at + ZSTD_SLICE_BYTES));
      yield* ready.splice(0);
    }
  }
  decoder.push(new Uint8Array(0), true);
  yield* ready;
}

/** The content of a file in chunks, unpacked if it is gzip or zstd. */
export async function* readChunks(path: string, onProgress?: (share: number) => void): AsyncGenerator<Buffer> {
  const compression = compressionOf(readFileStart(path, 4));
  const sizeBytes = statSync(path).size;
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  let chunks: AsyncIterable<Buffer> = file;
  // The callback has nothing to do: a failure surfaces where the chunks are read.
  if (compression === 'gzip') chunks = pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  if (compression === 'zstd') chunks = unzstd(file);
  try {
    for await (const chunk of chunks) {
      onProgress?.(file.bytesRead / sizeBytes);
      yield chunk;
    }
  } catch (error) {
    if (!compression || asInputError(error)) throw error;
    throw new DamagedFileError(path, `byte ${file.bytesRead}`, `the ${compression} data is truncated or corrupt`);
  } finally {
    file.destroy();
  }
}

/** Reads records of known length from a file, holding no more of it than the record and one chunk. */
export class ByteReader {
  readonly path: string;
  /** The offset of the next byte in the unpacked content. */
  offset = 0;
  readonly #chunks: AsyncGenerator<Buffer>;
  #pending: Buffer = Buffer.alloc(0);

  constructor(path: string, onProgress?: (share: number) => void) {
    this.path = path;
    this.#chunks = readChunks(path, onProgress);
  }

  /** The next bytes, without moving on. Fewer than asked for only at the end of the file. */
  async peek(length: number): Promise<Buffer> {
    const parts = [this.#pending];
    let available = this.#pending.length;
    while (available < length) {
      const next = await this.#chunks.next();
      if (next.done) break;
      parts.push(next.value);
      available += next.value.length;
    }
    if (parts.length > 1) this.#pending = Buffer.concat(parts);
    return this.#pending.subarray(0, length);
  }

  /** Exactly `length` bytes. `what` names them if the file ends first. */
  async read(length: number, what: string): Promise<Buffer> {
    const bytes = await this.peek(length);
    if (bytes.length < length)
      throw this.damage(`the file is truncated: ${what} needs ${length} bytes and ${bytes.length} are left`);
    this.#pending = this.#pending.subarray(length);
    this.offset += length;
    return bytes;
  }

  async isAtEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }

  damage(problem: string): DamagedFileError {
    return new DamagedFileError(this.path, `byte ${this.offset}`, problem);
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }
}

/** The first bytes of the unpacked content, by which a format is recognised. */
export async function readContentStart(path: string, length: number): Promise<Buffer> {
  const start = readFileStart(path, length);
  if (!compressionOf(start)) return start;
  const parts: Buffer[] = [];
  let available = 0;
  try {
    for await (const chunk of readChunks(path)) {
      parts.push(chunk);
      available += chunk.length;
      if (available >= length) break;
    }
  } catch (error) {
    // Damage further on is for the format's reader to report.
    if (available === 0) throw error;
  }
  return Buffer.concat(parts).subarray(0, length);
}
