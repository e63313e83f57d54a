import type { Level } from './cog/overviews.ts';

/** The standard deviation, in pixels, of the blur at each scale. Scale 0 is the image itself. */
export const SCALE_SIGMAS = [0, 1, Math.sqrt(5), Math.sqrt(21), Math.sqrt(85)];

/** Where less than this share of a blur's weight has data, it has no value. */
const LEAST_SUPPORT = 0.25;

/** For each row, the columns outside which all is zero. A swath fills only a part of its raster, and its water less. */
interface Spans {
  start: Int32Array;
  end: Int32Array;
}

/** As far as a blur with taps `gap` pixels apart spreads them. */
function widened({ start, end }: Spans, width: number, gap: number): Spans {
  const around = (ends: Int32Array, row: number) => [-2, -1, 0, 1, 2].map((tap) => ends[row + tap * gap] ?? ends[row]);
  return {
    start: start.map((_, row) => Math.max(Math.min(...around(start, row)) - 2 * gap, 0)),
    end: end.map((_, row) => Math.min(Math.max(...around(end, row)) + 2 * gap, width)),
  };
}

/** The B3 spline along one line of a padded image, its five taps `step` elements apart. */
function blur(input: Float32Array, output: Float32Array, from: number, to: number, step: number): void {
  for (let at = from; at < to; at++)
    output[at] =
      (input[at - 2 * step] + input[at + 2 * step] + 4 * (input[at - step] + input[at + step]) + 6 * input[at]) / 16;
}

function splitNodata(row: Float32Array, sums: Float32Array, weights: Float32Array, at: number): void {
  for (let x = 0; x < row.length; x++) {
    if (Number.isNaN(row[x])) continue;
    sums[at + x] = row[x];
    weights[at + x] = 1;
  }
}

function weightedMeans(
  sums: Float32Array,
  weights: Float32Array,
  from: number,
  to: number,
  means: Float32Array,
  shift: number,
): void {
  for (let at = from; at < to; at++) if (weights[at] > LEAST_SUPPORT) means[at + shift] = sums[at] / weights[at];
}

/** Scales `finest` to `coarsest`, from 1 on. Nodata has no weight, so the swath's border makes no edge. */
function blurredScales(image: Level, finest: number, coarsest: number): Level[] {
  const { width, height, values } = image;
  // A margin of zeros, so that no tap needs a test.
  const margin = 2 ** coarsest;
  const stride = width + margin;
  const startOf = (row: number) => (row + margin) * stride;
  const [sums, weights, spare] = Array.from({ length: 3 }, () => new Float32Array(startOf(height + margin)));
  let spans: Spans = { start: new Int32Array(height), end: new Int32Array(height) };
  for (let row = 0; row < height; row++) {
    splitNodata(values.subarray(row * width, (row + 1) * width), sums, weights, startOf(row));
    const own = weights.subarray(startOf(row), startOf(row) + width);
    const first = own.indexOf(1);
    spans.start[row] = first < 0 ? width : first;
    spans.end[row] = first < 0 ? 0 : own.lastIndexOf(1) + 1;
  }
  const eachSpan = (work: (from: number, to: number, row: number) => void) => {
    for (let row = 0; row < height; row++) work(startOf(row) + spans.start[row], startOf(row) + spans.end[row], row);
  };
  const scales: Level[] = [];
  for (let gap = 1; gap < margin; gap *= 2) {
    spans = widened(spans, width, gap);
    for (const layer of [sums, weights]) {
      eachSpan((from, to) => blur(layer, spare, from, to, gap));
      eachSpan((from, to) => blur(spare, layer, from, to, gap * stride));
    }
    if (gap < 2 ** (finest - 1)) continue;
    const means = new Float32Array(values.length).fill(Number.NaN);
    eachSpan((from, to, row) => weightedMeans(sums, weights, from, to, means, row * width - startOf(row)));
    scales.push({ ...image, values: means });
  }
  return scales;
}

/** The image at scales 0 to `coarsest` of the undecimated ("à trous") wavelet transform. */
export function waveletScales(image: Level, coarsest: number): Level[] {
  return [image, ...blurredScales(image, 1, coarsest)];
}

/** Just one of those scales. */
export function blurredTo(image: Level, scale: number): Level {
  return blurredScales(image, scale, scale)[0];
}
