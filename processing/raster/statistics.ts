import { quantiles } from '../numeric/statistics.ts';

export interface RasterStatistics {
  minimum: number;
  maximum: number;
  mean: number;
  stddev: number;
  validPercent: number;
  /** The values to draw darkest and brightest. */
  stretch: [low: number, high: number];
}

const STRETCH_SAMPLES = 100_000;

export function rasterStatistics(values: Float32Array): RasterStatistics {
  let [count, sum, sumOfSquares, minimum, maximum] = [0, 0, 0, Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    sumOfSquares += value * value;
    if (value < minimum) minimum = value;
    if (value > maximum) maximum = value;
  }
  // An odd stride does not keep to the same columns.
  const stride = Math.floor(count / STRETCH_SAMPLES) | 1;
  const sample = Float32Array.from({ length: Math.ceil(values.length / stride) }, (_, i) => values[i * stride]);
  const [low, high] = quantiles(sample, [0.01, 0.995]);
  // Where echoes are rare, as on a thresholded display, the quantiles see only the background.
  const stretch: [number, number] =
    high - low > 0.1 * (maximum - minimum) ? [low, high] : [minimum, maximum > minimum ? maximum : minimum + 1];
  const mean = sum / count;
  return {
    minimum,
    maximum,
    mean,
    stddev: Math.sqrt(Math.max(sumOfSquares / count - mean * mean, 0)),
    validPercent: (100 * count) / values.length,
    stretch,
  };
}
