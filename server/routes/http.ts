import type { Request } from 'express';
import type { LayerCatalog, RasterLayer } from '../render/layers.ts';

/** A request that cannot be answered, and why. */
export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface RouteContext {
  catalog: LayerCatalog;
  /** The address under which clients reach the server, without a final slash. */
  baseUrlOf(request: Request): string;
}

export function rasterLayerNamed(catalog: LayerCatalog, name: string): RasterLayer {
  const layer = catalog.named(name);
  if (layer?.type === 'raster') return layer;
  throw new HttpError(
    404,
    layer
      ? `"${name}" is not a raster layer. /layers gives the address of its GeoJSON.`
      : `There is no layer "${name}". /layers lists them.`,
  );
}

/** A query parameter that must be one of a few words. */
export function choice<Word extends string>(
  request: Request,
  name: string,
  words: readonly Word[],
  fallback: Word,
): Word {
  const value = request.query[name] ?? fallback;
  const word = words.find((candidate) => candidate === value);
  if (word === undefined) throw new HttpError(400, `"${name}" must be one of ${words.join(', ')}.`);
  return word;
}
