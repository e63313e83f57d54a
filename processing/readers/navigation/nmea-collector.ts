import { InputError } from '../../errors.ts';
import { wrap360 } from '../../numeric/angles.ts';
import { counted } from '../../wording.ts';
import type { ReadOptions } from '../options.ts';
import { missingDate } from '../text/row-time.ts';
import { addBearing, addPosition, addSample, emptyLog, mergeLogs, type NavigationLog, type Series } from './log.ts';
import { NmeaClock } from './nmea-clock.ts';
import { decodeSentence, SENTENCE_PATTERN, type Sentence } from './nmea-sentence.ts';

type Quantity = 'position' | 'trueHeading' | 'magneticHeading' | 'course' | 'depth';

/** One quantity from one talker's sentences of one type. */
interface Source {
  quantity: Quantity;
  address: string;
  sentenceNumbers: number[];
  values: number[];
  /** For a position, whose `values` are longitudes. */
  latitudesDeg: number[];
}

type TimedSource = Source & { timeS: number[] };

/** The better sentence first: GGA has the most digits, and a gyro beats a compass. */
const PREFERRED_TYPES = ['GGA', 'RMC', 'GLL', 'THS', 'HDT', 'HDG', 'HDM', 'VTG', 'DPT', 'DBT'];
const COVERAGE_STEP_S = 10;

/** Gathers the sentences of one stream, and makes a log of one source for each quantity. */
export class NmeaCollector {
  readonly #clock = new NmeaClock();
  readonly #arrivalS: number[] = [];
  readonly #sources = new Map<string, Source>();
  #badChecksums = 0;
  #variationDeg = Number.NaN;
  #datum = 'W84';

  /** `arrivalS` is when a logger or a capture received the text, if that is known. */
  addText(text: string, arrivalS = Number.NaN): void {
    for (const [, body, checksum] of text.matchAll(SENTENCE_PATTERN)) {
      const sentence = decodeSentence(body, checksum);
      if (sentence === 'bad checksum') this.#badChecksums++;
      else if (sentence) this.#add(sentence, arrivalS);
    }
  }

  #add(sentence: Sentence, arrivalS: number): void {
    const { address, lonDeg, latDeg, magneticHeadingDeg = Number.NaN, variationDeg = Number.NaN } = sentence;
    const number = this.#clock.add(sentence);
    this.#arrivalS.push(arrivalS);
    if (Number.isFinite(variationDeg)) this.#variationDeg = variationDeg;
    this.#datum = sentence.datum || this.#datum;
    const record = (quantity: Quantity, value = Number.NaN, latitudeDeg = 0) => {
      if (!Number.isFinite(value + latitudeDeg)) return;
      const source = this.#sources.get(quantity + address) ?? {
        quantity,
        address,
        sentenceNumbers: [],
        values: [],
        latitudesDeg: [],
      };
      this.#sources.set(quantity + address, source);
      source.sentenceNumbers.push(number);
      source.values.push(value);
      if (quantity === 'position') source.latitudesDeg.push(latitudeDeg);
    };
    record('position', lonDeg, latDeg);
    // HDM may lack the deviation, so it is never made true unasked.
    record(
      'trueHeading',
      address.endsWith('HDG') ? wrap360(magneticHeadingDeg + this.#variationDeg) : sentence.trueHeadingDeg,
    );
    record('magneticHeading', wrap360(magneticHeadingDeg));
    record('course', sentence.courseDeg);
    record('depth', sentence.depthM);
  }

  /** `clock` is `arrival` in a capture, where the radar's beams have that clock too. */
  finish(name: string, clock: 'arrival' | 'satellite', options: ReadOptions): NavigationLog {
    const timesOf = this.#timing(name, clock, options);
    const sources = Array.from(this.#sources.values(), (source) => ({
      ...source,
      timeS: timesOf(source.sentenceNumbers),
    }));
    const candidates = (quantity: Quantity) => sources.filter((source) => source.quantity === quantity);
    const heading = chooseSource(candidates('trueHeading'));
    // A satellite compass gives both, for one and the same antenna.
    const position = chooseSource(askedFor(candidates('position'), name, options), heading?.address.slice(0, 2));
    const log = emptyLog(name, 'NMEA 0183', 'geographic');
    position?.timeS.forEach((timeS, i) => {
      addPosition(log, timeS, position.values[i], position.latitudesDeg[i]);
    });
    const copy = (source: TimedSource | undefined, into: Series, add = addBearing) =>
      source?.timeS.forEach((timeS, i) => {
        add(into, timeS, source.values[i]);
      });
    copy(heading, log.trueHeadingsDeg);
    copy(chooseSource(candidates('magneticHeading')), log.magneticHeadingsDeg);
    copy(chooseSource(candidates('course')), log.coursesDeg);
    copy(chooseSource(candidates('depth')), log.depthsM, addSample);
    log.sources = { position: position?.address, heading: heading?.address };

    const { warn } = options.reporter;
    if (this.#badChecksums > 0)
      warn(`${name}: left out ${counted(this.#badChecksums, 'NMEA sentence')} with a wrong checksum.`);
    if (this.#datum !== 'W84')
      warn(
        `${name}: a DTM sentence says that positions are in the datum "${this.#datum}". They are read as WGS 84 unless "log: { crs: ... }" names that datum.`,
      );
    return mergeLogs(name, [log]);
  }

  #timing(name: string, clock: 'arrival' | 'satellite', options: ReadOptions): (numbers: number[]) => number[] {
    const stamped = this.#arrivalS.filter(Number.isFinite);
    // Whole-second stamps are coarser than the order of the sentences.
    const isFine = stamped.some((timeS) => !Number.isInteger(timeS));
    if (clock === 'arrival' || (stamped.length > this.#arrivalS.length / 2 && (isFine || !this.#clock.hasTimes))) {
      const offsetS = clock === 'arrival' ? 0 : this.#clock.offsetOfS(this.#arrivalS) || 0;
      return (numbers) => numbers.map((number) => this.#arrivalS[number] - offsetS);
    }
    if (!this.#clock.hasTimes && this.#sources.size > 0) {
      throw new InputError({
        file: name,
        problem: 'no sentence carries a time',
        remedy: 'Log GGA, RMC or ZDA in the same file, or have the logger stamp each line',
      });
    }
    if (this.#clock.hasTimes && !this.#clock.isDated) {
      const midnightS = options.startDateS ?? (stamped.length > 0 ? this.#clock.startDateNear(stamped[0]) : undefined);
      if (midnightS === undefined) throw missingDate(name);
      this.#clock.setStartDate(midnightS);
    }
    return (numbers) => this.#clock.timesOf(numbers);
  }
}

function askedFor(sources: TimedSource[], name: string, { positionTalker }: ReadOptions): TimedSource[] {
  const chosen = sources.filter((source) => source.address.startsWith(positionTalker?.toUpperCase() ?? ''));
  if (chosen.length > 0 || sources.length === 0) return chosen;
  throw new InputError({
    file: name,
    problem: `no position comes from the talker "${positionTalker}"`,
    remedy: `Set "position_talker" to one of ${sources.map((source) => source.address).join(', ')}`,
  });
}

/** One source, since receivers disagree by metres and mixing them makes the track zigzag. It must cover the log. */
function chooseSource(sources: TimedSource[], preferredTalker?: string): TimedSource | undefined {
  const startS = Math.min(...sources.map((source) => source.timeS.find(Number.isFinite) ?? Infinity));
  const coverage = sources.map(
    (source) => new Set(source.timeS.map((timeS) => Math.floor((timeS - startS) / COVERAGE_STEP_S))).size,
  );
  const isPreferred = (source: Source) => Number(source.address.slice(0, 2) === preferredTalker);
  const typeRank = (source: Source) => PREFERRED_TYPES.indexOf(source.address.slice(2));
  return sources
    .filter((_, i) => coverage[i] >= 0.9 * Math.max(...coverage))
    .sort(
      (a, b) => isPreferred(b) - isPreferred(a) || typeRank(a) - typeRank(b) || b.values.length - a.values.length,
    )[0];
}
