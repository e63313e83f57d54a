export interface Series {
  /** Seconds since 1970. */
  timeS: number[];
  value: number[];
}

export interface Positions {
  timeS: number[];
  /** Longitude in degrees, or easting. */
  x: number[];
  y: number[];
}

/** What a navigation log says, as it says it: not yet cleaned or projected. Each series is in time order. */
export interface NavigationLog {
  /** The file or pattern, for messages. */
  name: string;
  format: string;
  /** `projected` is easting and northing in a CRS that the file does not name. */
  coordinates: 'geographic' | 'gauss-krueger' | 'projected';
  positions: Positions;
  trueHeadingsDeg: Series;
  /** Compass headings for which the log gives no variation. */
  magneticHeadingsDeg: Series;
  coursesDeg: Series;
  depthsM: Series;
  /** The sentence or column that each came from. */
  sources: { position?: string; heading?: string };
}

const SERIES = ['trueHeadingsDeg', 'magneticHeadingsDeg', 'coursesDeg', 'depthsM'] as const;

function emptySeries(): Series {
  return { timeS: [], value: [] };
}

export function emptyLog(name: string, format: string, coordinates: NavigationLog['coordinates']): NavigationLog {
  return {
    name,
    format,
    coordinates,
    positions: { timeS: [], x: [], y: [] },
    trueHeadingsDeg: emptySeries(),
    magneticHeadingsDeg: emptySeries(),
    coursesDeg: emptySeries(),
    depthsM: emptySeries(),
    sources: {},
  };
}

export function addSample(series: Series, timeS: number, value: number): void {
  if (!Number.isFinite(timeS + value)) return;
  series.timeS.push(timeS);
  series.value.push(value);
}

/** Loggers spell a dropout as 999.9, -1, -9 and the like. */
export function addBearing(series: Series, timeS: number, bearingDeg: number): void {
  if (bearingDeg >= 0 && bearingDeg <= 360) addSample(series, timeS, bearingDeg % 360);
}

/** A receiver without a fix reports 0, 0. */
export function addPosition(log: NavigationLog, timeS: number, x: number, y: number): void {
  const isPlausible =
    log.coordinates === 'geographic'
      ? Math.abs(x) <= 360 && Math.abs(y) <= 90 && (x !== 0 || y !== 0)
      : x !== 0 && y !== 0;
  if (!isPlausible || !Number.isFinite(timeS + x + y)) return;
  log.positions.timeS.push(timeS);
  log.positions.x.push(x);
  log.positions.y.push(y);
}

/** Many times faster than flat(). */
const joined = (lists: number[][]) => ([] as number[]).concat(...lists);

/** The indices of the times in ascending order, each time once. */
function timeOrder(timeS: number[]): number[] {
  const order = timeS.map((_, i) => i).sort((a, b) => timeS[a] - timeS[b]);
  return order.filter((index, i) => i === 0 || timeS[index] > timeS[order[i - 1]]);
}

/** One log in time order from several, which may overlap. Those with positions must use the same coordinates. */
export function mergeLogs(name: string, logs: NavigationLog[]): NavigationLog {
  const formats = [...new Set(logs.map((log) => log.format))].join(', ');
  const merged = emptyLog(name, formats, (logs.find((log) => log.positions.timeS.length > 0) ?? logs[0]).coordinates);
  const gather = <Key extends string>(
    parts: Record<Key | 'timeS', number[]>[],
    into: Record<Key | 'timeS', number[]>,
  ) => {
    const order = timeOrder(joined(parts.map((part) => part.timeS)));
    for (const key of Object.keys(into) as Key[]) {
      const values = joined(parts.map((part) => part[key]));
      into[key] = order.map((index) => values[index]);
    }
  };
  gather<'x' | 'y'>(
    logs.map((log) => log.positions),
    merged.positions,
  );
  for (const key of SERIES)
    gather<'value'>(
      logs.map((log) => log[key]),
      merged[key],
    );
  for (const { sources } of logs) {
    merged.sources.position ??= sources.position;
    merged.sources.heading ??= sources.heading;
  }
  return merged;
}
