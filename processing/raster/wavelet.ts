import type { Level } from './cog/overviews.ts';

/** The standard deviation, in pixels, of the blur at each scale. Scale 0 is the image itself. */
export const SCALE_SIGMAS = [0, 1, Math.sqrt(5), Math.sqrt(21), Math.sqrt(85)];

/** Where less than this share of a blur's weight has data, it has no value. */
const LEAST_SUPPORT = 0.25;

/** The B3 spline along the rows, its five taps `gap` pixels apart. Beyond the image there is nothing. */
function blurRows(input: Float32Array, output: Float32Array, width: number, gap: number): void {
  const padded = new Float32Array(width + 4 * gap);
  for (let start = 0; start < input.length; start += width) {
    padded.set(input.subarray(start, start + width), 2 * gap);
    for (let x = 0; x < width; x++)
      output[start + x] =
        (padded[x] + padded[x + 4 * gap] + 4 * (padded[x + gap] + padded[x + 3 * gap]) + 6 * padded[x + 2 * gap]) / 16;
  }
}

function blurColumns(input: Float32Array, output: Float32Array, width: number, gap: number): void {
  const nothing = new Float32Array(width);
  for (let start = 0; start < input.length; start += width) {
    const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((tap) => {
      const from = start + tap * gap * width;
      return from >= 0 && from < input.length ? input.subarray(from, from + width) : nothing;
    });
    for (let x = 0; x < width; x++) output[start + x] = (a[x] + e[x] + 4 * (b[x] + d[x]) + 6 * c[x]) / 16;
  }
}

function splitNodata(values: Float32Array, sums: Float32Array, weights: Float32Array): void {
  for (let at = 0; at < values.length; at++) {
    const hasData = !Number.isNaN(values[at]);
    sums[at] = hasData ? values[at] : 0;
    weights[at] = hasData ? 1 : 0;
  }
}

function weightedMeans(sums: Float32Array, weights: Float32Array): Float32Array {
  const means = new Float32Array(sums.length).fill(Number.NaN);
  for (let at = 0; at < means.length; at++) if (weights[at] > LEAST_SUPPORT) means[at] = sums[at] / weights[at];
  return means;
}

/**
 * The image at scales 0 to `coarsest` of the undecimated ("à trous") wavelet transform. Nodata has no weight,
 * so the swath's border makes no edge.
 */
export function waveletScales(image: Level, coarsest: number): Level[] {
  const { width, values } = image;
  const [sums, weights, spare] = Array.from({ length: 3 }, () => new Float32Array(values.length));
  splitNodata(values, sums, weights);
  const scales = [image];
  for (let scale = 1; scale <= coarsest; scale++) {
    for (const layer of [sums, weights]) {
      blurRows(layer, spare, width, 2 ** (scale - 1));
      blurColumns(spare, layer, width, 2 ** (scale - 1));
    }
    scales.push({ ...image, values: weightedMeans(sums, weights) });
  }
  return scales;
}
