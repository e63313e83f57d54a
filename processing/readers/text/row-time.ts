import { InputError } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { findDate, findDateTime, nearestWithTimeOfDay, parseTimeOfDay, rememberLast } from './dates.ts';
import type { Header } from './table.ts';

export const TIME_COLUMNS = {
  time: [
    'datetime',
    'timestamp',
    'zeitstempel',
    'datumzeit',
    'datumuhrzeit',
    'time',
    'zeit',
    'uhrzeit',
    'utc',
    'utctime',
    'gpstime',
    'unixtime',
    'epoch',
    't',
  ],
  date: ['date', 'datum', 'utcdate', 'day', 'tag'],
} as const;

export function missingDate(file?: string): InputError {
  return new InputError({
    file,
    problem: 'the log has times but no date',
    remedy: 'Give the day on which it starts in the survey file: "log: { date: 2024-08-11 }"',
  });
}

/** Reads a row's time in seconds since 1970, from one column or from a date and a time column. NaN if unreadable. */
export function rowTimeReader({ columns, names }: Header<string>, options: ReadOptions): (fields: string[]) => number {
  const timeColumn = columns.time ?? columns.date ?? -1;
  const dateColumn = columns.time === undefined ? undefined : columns.date;
  const readDateTime = rememberLast((text) => findDateTime(text, options.dateOrder));
  const readDate = rememberLast((text) => findDate(text, options.dateOrder));
  const readTimeOfDay = rememberLast(parseTimeOfDay);
  let previousS: number | undefined;
  const readAsWritten = (fields: string[]): number => {
    const text = fields[timeColumn] ?? '';
    const wholeS = readDateTime(text);
    if (!Number.isNaN(wholeS)) return wholeS;
    const timeOfDayS = readTimeOfDay(text);
    if (dateColumn !== undefined) return readDate(fields[dateColumn] ?? '') + timeOfDayS;
    if (Number.isNaN(timeOfDayS) || text.length > 18) return Number.NaN;
    if (options.startDateS === undefined) throw missingDate();
    previousS = previousS === undefined ? options.startDateS + timeOfDayS : nearestWithTimeOfDay(timeOfDayS, previousS);
    return previousS;
  };
  // A zone in the header, as in "Zeit (MESZ)" or "time (UTC+2)", holds for times that have none of their own.
  const zone = /[[(]\s*(CES?T|MES?Z|(?:UTC|GMT)\s*[+-]\d+(?::\d\d)?)\s*[\])]/i.exec(names[timeColumn] ?? '')?.[1];
  if (!zone) return readAsWritten;
  const toUtcS = parseTimeOfDay(
    `0:00 ${zone.replace(/\s/g, '').replace(/([+-])(\d)\b/, (_, sign, hour) => `${sign}0${hour}`)}`,
  );
  return (fields) =>
    readAsWritten(fields) +
    (/\d:\d\d(:[\d.,]+)?(\s*[ap]m)?$/i.test(fields[timeColumn]) && !/:\d\d[\d.,]*\s*[+-]/.test(fields[timeColumn])
      ? toUtcS
      : 0);
}
