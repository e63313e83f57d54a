import { readContentStart } from './byte-stream.ts';
import { isCapture } from './capture/packets.ts';
import { NAVIGATION_CSV } from './navigation/csv.ts';
import { MEFA } from './navigation/mefa.ts';
import { looksLikeNmea } from './navigation/nmea.ts';
import { BEAM_TABLE } from './radar/beam-table.ts';
import type { RadarFormat } from './radar/recording.ts';
import { isSdf } from './radar/sdf.ts';
import { looksLikeWamos } from './radar/wamos-header.ts';
import { decodeText, splitLines } from './text/lines.ts';
import { findHeader } from './text/table.ts';

export type NavigationFormat = 'mefa' | 'nmea' | 'navigation-csv';
export type Format = RadarFormat | NavigationFormat | 'survey';

/** Enough for the header of a beam table with 4096 cells in UTF-16. */
const SAMPLE_BYTES = 1 << 17;

export function isNavigationFormat(format: Format | undefined): format is NavigationFormat {
  return format === 'mefa' || format === 'nmea' || format === 'navigation-csv';
}

export function isRadarFormat(format: Format | undefined): format is RadarFormat {
  return format !== undefined && format !== 'survey' && !isNavigationFormat(format);
}

/** What a file is, by its content and never by its name. */
export async function detectFormat(path: string): Promise<Format | undefined> {
  const start = await readContentStart(path, SAMPLE_BYTES);
  if (isSdf(start)) return 'sdf';
  if (isCapture(start)) return 'navico';
  if (looksLikeWamos(start)) return 'wamos';
  const lines = splitLines(decodeText(start));
  if (lines.some((line) => /^\s*"?(profiles|radar|navigation)"?\s*:/.test(line))) return 'survey';
  if (findHeader(lines, MEFA)) return 'mefa';
  if (findHeader(lines, BEAM_TABLE)) return 'beam-table';
  if (looksLikeNmea(lines)) return 'nmea';
  return findHeader(lines, NAVIGATION_CSV) ? 'navigation-csv' : undefined;
}
