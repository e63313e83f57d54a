import type { Level } from './cog/overviews.ts';

/** The standard deviation, in pixels, of the blur at each scale. Scale 0 is the image itself. */
export const SCALE_SIGMAS = [0, 1, Math.sqrt(5), Math.sqrt(21), Math.sqrt(85)];

/** Where less than this share of a blur's weight has data, it has no value. */
const LEAST_SUPPORT = 0.25;

/** The B3 spline along one axis, its five taps `step` elements apart. Beyond the image there is nothing. */
function convolve(input: Float32Array, output: Float32Array, width: number, gap: number, isDown: boolean): void {
  const height = input.length / width;
  const step = isDown ? gap * width : gap;
  const size = isDown ? height : width;
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at++) {
      const place = isDown ? row : column;
      const near = (place >= gap ? input[at - step] : 0) + (place + gap < size ? input[at + step] : 0);
      const far = (place >= 2 * gap ? input[at - 2 * step] : 0) + (place + 2 * gap < size ? input[at + 2 * step] : 0);
      output[at] = (6 * input[at] + 4 * near + far) / 16;
    }
  }
}

/**
 * The image at scales 0 to `coarsest` of the undecimated ("à trous") wavelet transform. Nodata has no weight,
 * so the swath's border makes no edge.
 */
export function waveletScales(image: Level, coarsest: number): Level[] {
  const { width, values } = image;
  const [sums, weights, spare] = Array.from({ length: 3 }, () => new Float32Array(values.length));
  for (let at = 0; at < values.length; at++) {
    if (Number.isNaN(values[at])) continue;
    sums[at] = values[at];
    weights[at] = 1;
  }
  const scales = [image];
  for (let scale = 1; scale <= coarsest; scale++) {
    for (const layer of [sums, weights]) {
      convolve(layer, spare, width, 2 ** (scale - 1), false);
      convolve(spare, layer, width, 2 ** (scale - 1), true);
    }
    const blurred = new Float32Array(values.length);
    for (let at = 0; at < blurred.length; at++)
      blurred[at] = weights[at] > LEAST_SUPPORT ? sums[at] / weights[at] : Number.NaN;
    scales.push({ ...image, values: blurred });
  }
  return scales;
}
