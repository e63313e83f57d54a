import { LAGGING_S } from '../timing/clock.ts';
import type { TimingQuality } from '../workspace/item.ts';

/** "+3.70 ± 0.04 s", or why there is no such figure. */
export function clockOffsetText({ offset, clock_offset_s, clock_offset_uncertainty_s = 0 }: TimingQuality): string {
  const signed = `${clock_offset_s < 0 ? '' : '+'}${clock_offset_s.toFixed(2)}`;
  const texts = {
    found: `${signed} ± ${clock_offset_uncertainty_s.toFixed(2)} s`,
    given: `${signed} s, as given`,
    undecided: 'not found',
    'same-clock': 'one clock',
    'not-searched': 'not searched',
  };
  return texts[offset];
}

/** How the beams got their times, in sentences. Empty where there is nothing to tell. */
export function timingSentences(timing: TimingQuality): string[] {
  const { source, beam_rate_hz = 0, beam_rate_estimated, stamp_lag_s = 0, offset, sharpness_gain = 1 } = timing;
  const rate = `${Number(beam_rate_hz.toFixed(3))} beams a second${beam_rate_estimated ? ', as estimated from the stamps' : ''}`;
  const lag = `The stamps lag by up to ${Math.round(stamp_lag_s)} s`;
  const lags = stamp_lag_s > LAGGING_S;
  return [
    source === 'counter' &&
      (lags
        ? `${lag}, so beam times are rebuilt from the counter at ${rate}.`
        : `Beam times come from the counter at ${rate}.`),
    source === 'stamps' && (lags ? `${lag}, and are used as they are.` : 'Beam times are the stamps as they are.'),
    offset === 'found' &&
      `The radar's clock is ${clockOffsetText(timing)} from the log's; correcting that gives ${sharpness_gain.toFixed(1)} times the sharpness.`,
    offset === 'given' && `The radar's clock is ${clockOffsetText(timing)}, from the log's.`,
    offset === 'undecided' && `The clock offset cannot be found: ${timing.undecided_because}.`,
  ].filter((sentence) => sentence !== false);
}
