import { colourAt, RAMPS, type RampName } from '../../styles/ramps.ts';
import { clamp } from '../numeric/statistics.ts';
import { encodePalettePng } from './png.ts';

export interface RasterStyle {
  ramp: RampName;
  /** Fixed for a layer and never taken from the request, or neighbouring tiles would not match. */
  stretch: [low: number, high: number];
}

const LEVELS = 255;
const palettes = new Map<RampName, Uint8Array>();

function paletteOf(ramp: RampName): Uint8Array {
  const palette =
    palettes.get(ramp) ??
    Uint8Array.from([
      0,
      0,
      0,
      ...Array.from({ length: LEVELS }, (_, level) => colourAt(RAMPS[ramp], level / (LEVELS - 1))).flat(),
    ]);
  palettes.set(ramp, palette);
  return palette;
}

/** Values as a PNG in which nodata is transparent. */
export function colourisedPng(
  values: Float32Array,
  width: number,
  height: number,
  { ramp, stretch: [low, high] }: RasterStyle,
): Buffer {
  const indices = new Uint8Array(values.length);
  const levelsPerUnit = (LEVELS - 1) / (high - low);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) indices[i] = 1.5 + clamp((values[i] - low) * levelsPerUnit, 0, LEVELS - 1);
  }
  return encodePalettePng(indices, width, height, paletteOf(ramp));
}
