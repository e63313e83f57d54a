import { lastAtOrBefore, splitRuns } from '../../numeric/sequences.ts';
import { median } from '../../numeric/statistics.ts';
import { nearestWithTimeOfDay } from '../text/dates.ts';
import type { Sentence } from './nmea-sentence.ts';

/** Receivers on one bus lag each other by less than this; a larger step back is the start of another log. */
const RESTART_S = 30;

/**
 * Works out when each sentence of a stream was sent. Only some sentences carry a time and fewer a date;
 * a heading has neither, and takes its time from its place between those that do.
 */
export class NmeaClock {
  isDated = false;
  /** Each sentence's own time or NaN, by its number. Until a date is known, from the midnight before the first. */
  readonly #ownS: number[] = [];
  /** The numbers of the sentences at which the time moved on. */
  readonly #ticks: number[] = [];

  get hasTimes(): boolean {
    return this.#ticks.length > 0;
  }

  /** Takes the next sentence and returns its number. */
  add({ timeOfDayS = Number.NaN, dateS = Number.NaN }: Sentence): number {
    const latestS = this.#ownS[this.#ticks[this.#ticks.length - 1]] ?? timeOfDayS;
    let timeS = nearestWithTimeOfDay(timeOfDayS, latestS);
    const isDatedHere = Number.isFinite(dateS + timeOfDayS);
    let shiftS = 0;
    if (isDatedHere && !this.isDated) {
      shiftS = dateS + timeOfDayS - timeS;
      this.setStartDate(Math.round(shiftS));
    }
    if (isDatedHere) timeS = dateS + timeOfDayS;
    const stepS = timeS - (latestS + shiftS);
    if (Number.isFinite(timeS) && (!this.hasTimes || stepS > 1e-3 || stepS < -RESTART_S))
      this.#ticks.push(this.#ownS.length);
    return this.#ownS.push(timeS) - 1;
  }

  /** For a stream without a date: the midnight that puts its first time nearest to `timeS`. */
  startDateNear(timeS: number): number {
    const firstS = this.#ownS[this.#ticks[0]];
    return nearestWithTimeOfDay(firstS, timeS) - firstS;
  }

  setStartDate(midnightS: number): void {
    for (let i = 0; i < this.#ownS.length; i++) this.#ownS[i] += midnightS;
    this.isDated = true;
  }

  /** The times of the sentences with these numbers, all from one source. NaN before the first time in the stream. */
  timesOf(numbers: number[]): number[] {
    const tickOf = numbers.map((number) => lastAtOrBefore(this.#ticks, number));
    const tickS = (tick: number) => this.#ownS[this.#ticks[tick]] ?? Number.NaN;
    const groups = splitRuns(numbers.length, (i) => tickOf[i] !== tickOf[i - 1]);
    const stepsS = groups.map(({ start, end }) => (tickS(tickOf[start] + 1) - tickS(tickOf[start])) / (end - start));
    const usualStepS = median(stepsS);
    return groups.flatMap(({ start, end }, g) => {
      // Where the logger paused, the few sentences before the pause must not be stretched across it.
      const stepS = stepsS[g] > 0 && stepsS[g] < 2 * usualStepS ? stepsS[g] : usualStepS || 0;
      return numbers
        .slice(start, end)
        .map((number, i) =>
          Number.isFinite(this.#ownS[number]) ? this.#ownS[number] : tickS(tickOf[start]) + i * stepS,
        );
    });
  }

  /** How far a logger's clock is ahead of the satellites'. NaN if the stream has no times. */
  offsetOfS(arrivalS: number[]): number {
    return median(
      this.#ticks.map((number) => {
        const ownS = this.#ownS[number];
        return arrivalS[number] - (this.isDated ? ownS : nearestWithTimeOfDay(ownS, arrivalS[number]));
      }),
    );
  }
}
