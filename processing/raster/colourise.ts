import { PALETTE_LEVELS, paletteOf, type RampName } from '../../styles/ramps.ts';
import { encodePalettePng } from './png.ts';

export type Stretch = [low: number, high: number];

export interface RasterStyle {
  ramp: RampName;
  /** Never taken from the pixels in view, or neighbouring tiles would not match. */
  stretch: Stretch;
}

/** Each value's entry in a ramp's palette: 0 for nodata, else from 1 to 255. */
export function paletteIndices(values: Float32Array, [low, high]: Stretch): Uint8Array {
  const indices = new Uint8Array(values.length);
  const levelsPerUnit = (PALETTE_LEVELS - 1) / (high - low);
  for (let i = 0; i < values.length; i++) {
    const index = 1.5 + (values[i] - low) * levelsPerUnit;
    // NaN passes neither test.
    if (index >= 1) indices[i] = Math.min(index, PALETTE_LEVELS);
    else if (index < 1) indices[i] = 1;
  }
  return indices;
}

/** Values as a PNG in which nodata is transparent. */
export function colourisedPng(
  values: Float32Array,
  width: number,
  height: number,
  { ramp, stretch }: RasterStyle,
): Buffer {
  return encodePalettePng(paletteIndices(values, stretch), width, height, paletteOf(ramp));
}
