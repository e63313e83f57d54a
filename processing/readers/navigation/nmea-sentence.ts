import { dateToSeconds, parseTimeOfDay } from '../text/dates.ts';
import { parseNumber } from '../text/numbers.ts';

/** What one sentence says. An empty field is NaN or absent. */
export interface Sentence {
  /** Talker and type, such as "GPGGA". */
  address: string;
  timeOfDayS?: number;
  /** Midnight UTC, in seconds since 1970. */
  dateS?: number;
  lonDeg?: number;
  latDeg?: number;
  trueHeadingDeg?: number;
  magneticHeadingDeg?: number;
  /** Magnetic variation, east positive. */
  variationDeg?: number;
  courseDeg?: number;
  /** Below the transducer. */
  depthM?: number;
  datum?: string;
}

type Content = Omit<Sentence, 'address'>;

const number = (field: string | undefined): number => parseNumber(field ?? '');
const time = (field: string | undefined): number =>
  /^\d{6}(\.\d*)?$/.test(field ?? '') ? parseTimeOfDay(`${field}`.replace(/\.$/, '')) : Number.NaN;

function signed(value: number, letter: string | undefined, positive: string, negative: string): number {
  return letter === positive ? value : letter === negative ? -value : Number.NaN;
}

/** Degrees are not always zero-padded, so they are whatever stands before the two digits of minutes. */
function degreesAndMinutes(field: string | undefined): number {
  const value = number(field);
  return value >= 0 && value % 100 < 60 ? Math.floor(value / 100) + (value % 100) / 60 : Number.NaN;
}

function position(fields: string[], first: number, isValid: boolean): Content {
  if (!isValid) return {};
  return {
    latDeg: signed(degreesAndMinutes(fields[first]), fields[first + 1], 'N', 'S'),
    lonDeg: signed(degreesAndMinutes(fields[first + 2]), fields[first + 3], 'E', 'W'),
  };
}

/** Mode indicators for "not valid", "estimated", "manual" and "simulated". */
const isMeasured = (mode: string | undefined): boolean => !/^[NVEMS]$/.test(mode ?? '');

const DECODERS: Record<string, (fields: string[]) => Content> = {
  // Some receivers go on claiming a fix with no satellites, and repeat a stale position.
  GGA: (f) => ({ timeOfDayS: time(f[1]), ...position(f, 2, /^[1-59]$/.test(f[6] ?? '') && number(f[7]) !== 0) }),
  GLL: (f) => ({ timeOfDayS: time(f[5]), ...position(f, 1, f[6] !== 'V' && isMeasured(f[7])) }),
  RMC: (f) => {
    // Without a fix, a receiver's date may be that of its firmware.
    if (f[2] !== 'A' || !isMeasured(f[12])) return {};
    const [, day, month, year] = (/^(\d\d)(\d\d)(\d\d)$/.exec(f[9] ?? '') ?? []).map(Number);
    return {
      timeOfDayS: time(f[1]),
      dateS: dateToSeconds(year, month, day),
      ...position(f, 3, true),
      courseDeg: number(f[8]),
      variationDeg: signed(number(f[10]), f[11], 'E', 'W'),
    };
  },
  ZDA: (f) => ({ timeOfDayS: time(f[1]), dateS: dateToSeconds(number(f[4]), number(f[3]), number(f[2])) }),
  VTG: (f) => (f[2] === 'T' && isMeasured(f[9]) ? { courseDeg: number(f[1]) } : {}),
  HDT: (f) => (f[2] === 'T' ? { trueHeadingDeg: number(f[1]) } : {}),
  THS: (f) => (f[2] === 'A' ? { trueHeadingDeg: number(f[1]) } : {}),
  HDG: (f) => {
    if (f.length < 6) return {};
    const deviationDeg = signed(number(f[2]), f[3], 'E', 'W') || 0;
    return { magneticHeadingDeg: number(f[1]) + deviationDeg, variationDeg: signed(number(f[4]), f[5], 'E', 'W') };
  },
  HDM: (f) => (f[2] === 'M' ? { magneticHeadingDeg: number(f[1]) } : {}),
  DPT: (f) => ({ depthM: number(f[1]) }),
  DBT: (f) => ({ depthM: [number(f[3]), number(f[1]) * 0.3048, number(f[5]) * 1.8288].find(Number.isFinite) }),
  DTM: (f) => ({ datum: f[1] }),
};

/** The address, the fields, and the checksum if there is one. */
export const SENTENCE_PATTERN = /\$([A-Z][A-Z0-9][A-Z]{3},[^$*\r\n"]*)(?:\*([0-9A-Fa-f]{0,2}))?/g;

/** Decodes a match of SENTENCE_PATTERN. Undefined for a type that says nothing of navigation. */
export function decodeSentence(body: string, checksum: string | undefined): Sentence | 'bad checksum' | undefined {
  const decode = body[0] === 'P' ? undefined : DECODERS[body.slice(2, 5)];
  if (!decode) return undefined;
  if (checksum !== undefined) {
    let sum = 0;
    for (let i = 0; i < body.length; i++) sum ^= body.charCodeAt(i);
    if (sum !== Number.parseInt(checksum, 16)) return 'bad checksum';
  }
  return { address: body.slice(0, 5), ...decode(body.trimEnd().split(',')) };
}
