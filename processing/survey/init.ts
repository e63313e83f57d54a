import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asInputError, InputError } from '../errors.ts';
import { extent } from '../numeric/statistics.ts';
import { readNavigation } from '../readers/navigation/open.ts';
import { openRecording } from '../readers/radar/open.ts';
import type { Recording } from '../readers/radar/recording.ts';
import { type Reporter, SILENT } from '../reporter.ts';
import { discover } from './discover.ts';
import { SURVEY_FILE } from './survey.ts';
import type { Found, FoundLog } from './template.ts';
import { needsLook, surveyText } from './template.ts';

export interface InitResult {
  file: string;
  profileIds: string[];
  /** What the files do not tell, and the user must fill in. */
  toDo: string[];
}

/** A log this near in time belongs to a recording, even if one of the two clocks kept local time. */
const LOG_WITHIN_S = 14 * 3600;

const needsLog = (recording?: Recording): recording is Recording =>
  recording !== undefined && !recording.navigation?.positions.timeS.length;

/** Writes a commented `survey.yaml` for the recordings and logs in a folder. It never overwrites one. */
export async function initSurvey(folder: string, reporter: Reporter = SILENT): Promise<InitResult> {
  const file = join(folder, SURVEY_FILE);
  if (existsSync(file))
    throw new InputError({
      file,
      problem: 'it exists already, and is left as it is',
      remedy: 'Rename it to have a new one written',
    });
  const { recordings, logs } = await discover(folder, reporter.warn);
  if (recordings.length === 0) {
    throw new InputError({
      file: folder,
      problem: 'it holds no radar recording',
      remedy: 'Name the folder above the SDF folders, captures, WaMoS files or beam tables',
    });
  }
  const toDo: string[] = [];
  const noteProblem = (error: unknown): undefined => {
    const known = asInputError(error);
    if (!known) throw error;
    toDo.push(known.message);
  };
  const readLogs: FoundLog[] = [];
  for (const { path } of logs) {
    const log = await readNavigation(path, [path], { reporter }).catch(noteProblem);
    const [startS, endS] = extent([...(log?.positions.timeS ?? []), ...(log?.trueHeadingsDeg.timeS ?? [])]);
    if (log) readLogs.push({ path, coordinates: log.coordinates, startS, endS });
  }
  const found: Found[] = [];
  for (const one of recordings) {
    const recording = await openRecording(one.path, one.files, { reporter }).catch(noteProblem);
    const isNear = ({ startS, endS }: FoundLog) =>
      needsLog(recording) && startS < recording.endS + LOG_WITHIN_S && endS > recording.startS - LOG_WITHIN_S;
    found.push({ ...one, recording, logs: readLogs.filter(isNear) });
  }
  const idsWhere = (test: (one: Found) => boolean) =>
    found
      .filter(test)
      .map(({ id }) => id)
      .join(', ');
  const [withoutLook, withoutLog] = [
    idsWhere(needsLook),
    idsWhere((one) => needsLog(one.recording) && one.logs.length === 0),
  ];
  if (withoutLook) toDo.push(`Set "look" to port or starboard for ${withoutLook}: the files do not say.`);
  if (withoutLog) toDo.push(`Set "navigation" or "station" for ${withoutLog}: no log of that day was found.`);
  toDo.push('Check "range_offset_m", "squint_deg" and "lever_arm_m", which are 0 until you know better.');
  writeFileSync(file, surveyText(folder, found), { flag: 'wx' });
  return { file, profileIds: found.map(({ id }) => id), toDo };
}
