import { interpolate } from '../numeric/sequences.ts';
import { fitLine, mean, median, quantile, robustSigma } from '../numeric/statistics.ts';
import type { RangeProfiles } from './range-profiles.ts';

/** The sea's echo in counts against ground range. */
export interface SeaLevel {
  rangeM: number[];
  counts: number[];
  /** How far out it was measured on open water. Beyond, it is extrapolated. */
  measuredToM: number;
}

/** Close in, the receiver's own transients are the same in every beam, and are followed whatever their shape. */
const NEAR_ZONE_M = 150;
const NEAR_ZONE_CELLS = 8;
/** A bundle has left the sea where it steps by this many standard deviations. */
const STEP_SIGMAS = 4;
const FEWEST_BUNDLES_SHARE = 0.15;
const SMOOTHING_BINS = 4;

export function seaLevelAt(sea: SeaLevel, rangeM: number): number {
  return interpolate(sea.rangeM, sea.counts, rangeM);
}

/** For each bundle, the first bin that is no longer open water. The ship is on water, so each starts on it. */
function seaEnds({ bundles, rangeM }: RangeProfiles, nearBins: number): number[] {
  const ends = bundles.map(() => rangeM.length);
  const slopes: number[] = [];
  const sigmas: number[] = [];
  for (let bin = 2; bin < rangeM.length; bin++) {
    const atSea = [...ends.keys()].filter((i) => ends[i] > bin);
    // Over two bins, since a shore may fall in the middle of one.
    const steps = atSea.map((i) => bundles[i][bin] - bundles[i][bin - 2]);
    const logStep = Math.log(rangeM[bin] / rangeM[bin - 2]);
    slopes.push(median(steps) / logStep);
    sigmas.push(robustSigma(steps));
    // From the bins before: along a straight coast all bundles step at once, and their median with them.
    const expected = bin < nearBins ? median(steps) : median(slopes.slice(-7)) * logStep;
    const tolerance = STEP_SIGMAS * median(sigmas.slice(-7)) + 0.5 * Math.abs(expected);
    for (const [k, i] of atSea.entries()) if (Math.abs(steps[k] - expected) > tolerance + 1e-6) ends[i] = bin - 1;
  }
  return ends;
}

/** Adds up the mean step from bin to bin, so that the level does not jump as bright or dark bundles drop out. */
function measure(profiles: RangeProfiles, nearBins: number): number[] {
  const { bundles, rangeM } = profiles;
  const ends = seaEnds(profiles, nearBins);
  const levels = [mean(bundles.map((levelsOf) => levelsOf[0]).filter(Number.isFinite))];
  for (let bin = 1; bin < rangeM.length; bin++) {
    const atSea = bundles.filter((_, i) => ends[i] > bin);
    if (atSea.length < Math.max(FEWEST_BUNDLES_SHARE * bundles.length, 1)) break;
    levels.push(
      levels[bin - 1] + (mean(atSea.map((levelsOf) => levelsOf[bin] - levelsOf[bin - 1]).filter(Number.isFinite)) || 0),
    );
  }
  return levels;
}

/** A local straight line in log range, which keeps the slope at the ends where a running mean would not. */
function smooth(rangeM: number[], levels: number[], nearBins: number): number[] {
  const logRange = rangeM.map(Math.log);
  return levels.map((level, bin) => {
    if (bin < nearBins) return level;
    const radius = Math.min(bin - nearBins, SMOOTHING_BINS);
    const [from, to] = [bin - radius, Math.min(bin + radius + 1, levels.length)];
    const { intercept, slope } = fitLine(logRange.slice(from, to), levels.slice(from, to));
    return intercept + slope * logRange[bin];
  });
}

/** Sea clutter falls with the third power of range into the receiver's noise; a logarithmic receiver shows this curve. */
function extrapolate(rangeM: number[], levels: number[], noiseFloor: number): number[] {
  const lastM = rangeM[levels.length - 1];
  const lastExcess = Math.max(levels[levels.length - 1] - noiseFloor, 0);
  const shape = (kneeM: number, atM: number) =>
    (lastExcess * Math.log1p((kneeM / atM) ** 3)) / Math.log1p((kneeM / lastM) ** 3);
  const misfit = (kneeM: number) =>
    levels.reduce(
      (sum, level, bin) =>
        rangeM[bin] < lastM / 3 ? sum : sum + (level - noiseFloor - shape(kneeM, rangeM[bin])) ** 2,
      0,
    );
  const [kneeM] = Array.from({ length: 100 }, (_, i) => (lastM / 4) * 1.05 ** i).sort((a, b) => misfit(a) - misfit(b));
  return rangeM.map((atM, bin) => levels[bin] ?? levels[levels.length - 1] - lastExcess + shape(kneeM, atM));
}

/**
 * How the sea fades with range. A median over all beams would not do: beyond the shore it is the land's.
 * So each bundle counts only up to its first step, and the curve is extrapolated beyond the last open water.
 */
export function fitSeaLevel(profiles: RangeProfiles): SeaLevel {
  const { rangeM, bundles } = profiles;
  if (profiles.isThresholded) return { rangeM: [0], counts: [0], measuredToM: 0 };
  const nearZoneM = Math.max(NEAR_ZONE_M, NEAR_ZONE_CELLS * profiles.cellLengthM);
  const nearBins = rangeM.filter((atM) => atM < nearZoneM).length;
  const levels = smooth(rangeM, measure(profiles, nearBins), nearBins);
  // The darkest patches are shadow or distant sea: the receiver's noise.
  const noiseFloor = quantile(
    bundles.flatMap((bundle) => Array.from(bundle)),
    0.02,
  );
  return { rangeM, counts: extrapolate(rangeM, levels, noiseFloor), measuredToM: rangeM[levels.length - 1] };
}
