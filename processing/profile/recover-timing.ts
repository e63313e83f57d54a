import { type MotionSummary, summariseMotion } from '../georeference/motion.ts';
import { round } from '../numeric/statistics.ts';
import { joinBeams } from '../raster/beam-blocks.ts';
import type { BeamBlock } from '../readers/radar/recording.ts';
import type { Reporter } from '../reporter.ts';
import { timesFromStamps } from '../timing/beam-times.ts';
import { type BeamClock, LAGGING_S, type TimingMode } from '../timing/clock.ts';
import { type Focus, findFocus } from '../timing/focus.ts';
import { beamTimesS, type Scan } from './scan.ts';

/** What became of the search for the clock offset. */
export type OffsetSearch = ({ status: 'searched' } & Focus) | { status: 'given' | 'same-clock' | 'not-searched' };

export interface TimedScan extends Scan {
  offsetSearch: OffsetSearch;
  motion: MotionSummary;
}

const DEFAULT_SEARCH_S = 30;

/** The beams in the time window, with times by the log's clock. */
export async function* timedBlocks(scan: Scan, step: string): AsyncGenerator<BeamBlock> {
  const [startS, endS] = scan.timeWindow;
  for await (const block of scan.beams.blocks(step)) {
    const timed = { ...block, timeS: beamTimesS(scan, block) };
    const isInside = (timeS: number) => timeS >= startS && timeS <= endS;
    if (timed.timeS.every(isInside)) yield timed;
    else if (timed.timeS.some(isInside)) yield joinBeams([timed], ({ timeS }, beam) => isInside(timeS[beam]));
  }
}

function whyNotSearch(
  { settings, log, recording }: Scan,
  mode: TimingMode,
): Exclude<OffsetSearch['status'], 'searched'> | undefined {
  const { clock_offset_s, search_s } = settings.timing ?? {};
  if (search_s && mode === 'auto' && !settings.station) return undefined;
  if (clock_offset_s !== undefined) return 'given';
  if (settings.station || log === recording.navigation) return 'same-clock';
  return mode === 'stamps' || search_s === 0 ? 'not-searched' : undefined;
}

/** Finds the offset between the radar's clock and the log's from the data. Where the data cannot decide, nothing changes. */
export async function recoverTiming(scan: Scan, mode: TimingMode, { warn, progress }: Reporter): Promise<TimedScan> {
  const { recording, track, radar, trackRequest, settings } = scan;
  const motion = summariseMotion(track, trackRequest.startS, trackRequest.endS);
  const status = whyNotSearch(scan, mode);
  if (status) return { ...scan, motion, offsetSearch: { status } };

  const focusWith = (clock: BeamClock) =>
    findFocus({
      blocks: timedBlocks({ ...scan, clock }, 'reading beams'),
      antenna: recording.antenna,
      durationS: trackRequest.endS - trackRequest.startS,
      track,
      mounting: radar,
      motion,
      searchS: settings.timing?.search_s ?? DEFAULT_SEARCH_S,
      onProgress: (share) => progress('searching for the clock offset', share),
    });
  let { clock } = scan;
  let focus = await focusWith(clock);
  // Stamps also fall behind the counter if the recorder dropped beams, or is slower than it is said to be.
  if (!focus.isFound && recording.stamps && (clock.lagS ?? 0) > LAGGING_S) {
    const stampClock: BeamClock = { source: 'stamps', timeS: timesFromStamps(recording.stamps) };
    const stampFocus = await focusWith(stampClock);
    if (stampFocus.isFound) {
      warn(
        `The stamps fall ${Math.round(clock.lagS ?? 0)} s behind the counter, but only they give a sharp image, so they are used. The recorder dropped beams, or its rate is not ${clock.rateHz} a second.`,
      );
      [clock, focus] = [stampClock, stampFocus];
    }
  }
  if (!focus.isFound) {
    warn(
      `The offset between the radar's clock and the log's cannot be found: ${focus.reason}. It is left at ${scan.clockOffsetS} s; "timing: { clock_offset_s: ... }" sets it.`,
    );
  }
  const clockOffsetS = round(scan.clockOffsetS + (focus.isFound ? focus.offsetS : 0), 3);
  return { ...scan, clock, clockOffsetS, motion, offsetSearch: { status: 'searched', ...focus } };
}
