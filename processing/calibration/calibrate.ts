import { asInputError, InputError } from '../errors.ts';
import type { Solution } from '../numeric/least-squares.ts';
import { round } from '../numeric/statistics.ts';
import { LogCache, profileFiles } from '../profile/inputs.ts';
import { recoverTiming, type TimedScan } from '../profile/recover-timing.ts';
import { openScan } from '../profile/scan.ts';
import { collectWarnings, type Reporter, SILENT } from '../reporter.ts';
import { hasSetting, type SettingPath, updateSurveyFile } from '../survey/edit.ts';
import { selectProfiles } from '../survey/profile-ids.ts';
import type { ProfileSettings } from '../survey/schema.ts';
import { isSurveyFile, readSurvey, type Survey } from '../survey/survey.ts';
import { adjust, equationOn, RANGE, SQUINT } from './adjustment.ts';
import { adjustLandmarks, type LandmarkResidual } from './landmark-adjustment.ts';
import { readLandmarks } from './landmarks.ts';
import { adjustOverlaps, type OverlapResidual } from './overlap.ts';
import { passesOf } from './passes.ts';
import { measureReflectors, type Reflector } from './reflector.ts';
import { matchEchoes, sightLandmarks } from './sightings.ts';

export interface CalibrateOptions {
  /** A CSV or GeoJSON file of landmarks. With neither these nor reflectors, overlapping passes are used. */
  landmarks?: string;
  /** Seen in the first profile. */
  reflectors?: Reflector[];
  /** Use only these profiles of the survey. */
  profiles?: string[];
  /** Put what could be determined into the survey file. */
  write?: boolean;
  reporter?: Reporter;
}

/** `value` and `standard_error` are absent where the data cannot determine the parameter. */
export interface Estimate {
  before: number;
  value?: number;
  standard_error?: number;
  undetermined_because?: string;
}

export interface Calibration {
  squint_deg: Estimate;
  range_offset_m: Estimate;
  landmarks: LandmarkResidual[];
  reflectors: { distance_m: number; cell: number; residual_m: number }[];
  overlaps: OverlapResidual[];
  written: boolean;
}

/** With a standard error above `goodTo`, overlaps owe their answer to slight differences in yaw, and are not trusted. */
const PARAMETERS = {
  squint_deg: {
    index: SQUINT,
    decimals: 2,
    unit: '°',
    goodTo: 0.5,
    needs: 'landmarks, or passes at different distances from the same ground',
  },
  range_offset_m: {
    index: RANGE,
    decimals: 1,
    unit: ' m',
    goodTo: 3,
    needs: 'landmarks, a reflector, or passes that see the same ground from opposite sides',
  },
};
type ParameterName = keyof typeof PARAMETERS;
const PARAMETER_NAMES = Object.keys(PARAMETERS) as ParameterName[];

const settingOf = (profile: ProfileSettings, name: ParameterName): number => profile.radar?.[name] ?? 0;

function isSameInstallation(a: ProfileSettings, b: ProfileSettings): boolean {
  return PARAMETER_NAMES.every((name) => settingOf(a, name) === settingOf(b, name));
}

/** The profiles that share one installation, which is the commonest if the survey has several. */
function profilesToUse(survey: Survey, ids: string[] | undefined, { warn }: Reporter): ProfileSettings[] {
  const chosen = selectProfiles(survey, ids);
  if (chosen.length === 0)
    throw new InputError({
      file: survey.file,
      problem: 'no profile has arrived yet',
      remedy: 'Check the pattern under "incoming"',
    });
  const alikeTo = (model: ProfileSettings) => chosen.filter((profile) => isSameInstallation(profile, model));
  const [alike] = chosen.map(alikeTo).sort((a, b) => b.length - a.length);
  const others = chosen.filter((profile) => !alike.includes(profile)).map(({ id }) => id);
  if (others.length > 0)
    warn(
      `Left out for having another squint or range offset: ${others.join(', ')}. Calibrate them apart, with --profile.`,
    );
  // A recording that is listed twice, as for comparing settings, is no second pass.
  const key = ({ path, time_window }: ProfileSettings) => JSON.stringify([path, time_window]);
  return alike.filter((profile, i) => alike.findIndex((other) => key(other) === key(profile)) === i);
}

/** What `use` makes of each profile, with its timing recovered. One that cannot be read is left out. */
async function fromEachProfile<Result>(
  survey: Survey,
  profiles: ProfileSettings[],
  reporter: Reporter,
  use: (scan: TimedScan) => Promise<Result[]>,
): Promise<Result[]> {
  const [logs, results, errors] = [new LogCache(), [] as Result[], [] as InputError[]];
  for (const settings of profiles) {
    const own = collectWarnings({
      warn: (message) => reporter.warn(`${settings.id}: ${message}`),
      progress: (step, share) => reporter.progress(`${settings.id}: ${step}`, share),
    });
    try {
      const scan = await recoverTiming(
        await openScan({
          survey,
          settings,
          files: profileFiles(survey, settings),
          logs,
          reporter: own,
          timing: 'auto',
        }),
        'auto',
        own,
      );
      results.push(...(await use(scan)));
    } catch (error) {
      const known = asInputError(error);
      if (!known || errors.push(known) === profiles.length) throw error;
      own.warn(`left out. ${known.message}`);
    }
  }
  return results;
}

function estimateOf(
  name: ParameterName,
  before: number,
  { parameters, standardErrors }: Solution,
  isFromOverlaps: boolean,
): Estimate {
  const { index, decimals, unit, goodTo, needs } = PARAMETERS[name];
  const [change, standardError] = [parameters[index], standardErrors[index]];
  const isObserved = standardError < 20 * goodTo;
  if (isFromOverlaps ? standardError <= goodTo : isObserved) {
    return {
      before,
      value: round(before + change, decimals),
      standard_error: Math.max(round(standardError, decimals), 10 ** -decimals),
    };
  }
  const given = isObserved
    ? `the data give only ${(before + change).toFixed(decimals)} ± ${standardError.toFixed(decimals)}${unit}; `
    : '';
  return { before, undetermined_because: `${given}it needs ${needs}` };
}

/** A value goes to the top, unless that would change a profile with another installation, or not reach those used. */
function write(survey: Survey, profiles: ProfileSettings[], estimates: Record<ParameterName, Estimate>): boolean {
  const settings = PARAMETER_NAMES.flatMap((name) => {
    const { value } = estimates[name];
    const pathOf = (profile: ProfileSettings) => ['profiles', survey.profiles.indexOf(profile), 'radar', name];
    const inherits = (profile: ProfileSettings) => !hasSetting(survey.file, pathOf(profile));
    const isTopTheirs = survey.profiles.every((other) => !inherits(other) || isSameInstallation(other, profiles[0]));
    const paths = profiles.map((profile) =>
      (isTopTheirs && inherits(profile)) || survey.profiles.indexOf(profile) >= (survey.listedCount ?? Infinity)
        ? ['radar', name]
        : pathOf(profile),
    );
    return value === undefined ? [] : paths.map((path): [SettingPath, number] => [path, value]);
  });
  if (settings.length > 0) updateSurveyFile(survey.file, settings);
  return settings.length > 0;
}

/** Estimates a survey's squint and range offset by least squares. */
export async function calibrate(surveyFile: string, options: CalibrateOptions = {}): Promise<Calibration> {
  const { reporter = SILENT, reflectors = [] } = options;
  if (!(await isSurveyFile(surveyFile))) {
    throw new InputError({
      file: surveyFile,
      problem: 'this is not a survey file',
      remedy: 'Write one for the recording with "radarscan init", and calibrate that',
    });
  }
  const survey = readSurvey(surveyFile);
  const profiles = profilesToUse(survey, options.profiles, reporter);
  const [squintDeg, rangeOffsetM] = PARAMETER_NAMES.map((name) => settingOf(profiles[0], name));
  const landmarksIn = options.landmarks ? await readLandmarks(options.landmarks, reporter) : undefined;

  const measured = await measureReflectors(survey, profiles[0], reflectors, reporter);
  const reflectorEquations = measured.map((reflector) =>
    equationOn(RANGE, reflector.rangeOffsetM - rangeOffsetM, reflector.sigmaM),
  );
  const residuals: Pick<Calibration, 'landmarks' | 'overlaps'> = { landmarks: [], overlaps: [] };
  let solution = adjust(reflectorEquations);
  if (landmarksIn) {
    const matches = matchEchoes(
      await fromEachProfile(survey, profiles, reporter, (scan) => sightLandmarks(scan, landmarksIn(scan.track.crs))),
    );
    if (typeof matches === 'string') {
      throw new InputError({
        file: options.landmarks,
        problem: matches,
        remedy: 'Check their coordinates, and choose lone, strong echoes such as beacons and reflectors',
      });
    }
    if (matches.filter(({ echo }) => echo).length === 1)
      reporter.warn('Only one echo was found, so nothing checks that it is the landmark.');
    ({ solution, residuals: residuals.landmarks } = adjustLandmarks(matches, reflectorEquations));
  } else if (reflectors.length === 0) {
    const adjusted = adjustOverlaps(await fromEachProfile(survey, profiles, reporter, passesOf), reporter);
    if (adjusted) ({ solution, residuals: residuals.overlaps } = adjusted);
    else reporter.warn('No two passes show the same ground with enough detail to be matched.');
  }

  const isFromOverlaps = residuals.overlaps.length > 0;
  const estimates = {
    squint_deg: estimateOf('squint_deg', squintDeg, solution, isFromOverlaps),
    range_offset_m: estimateOf('range_offset_m', rangeOffsetM, solution, isFromOverlaps),
  };
  return {
    ...estimates,
    ...residuals,
    reflectors: measured.map(({ distanceM, cell, rangeOffsetM: own }) => ({
      distance_m: distanceM,
      cell: round(cell, 2),
      residual_m: round(own - rangeOffsetM - solution.parameters[RANGE], 1),
    })),
    written: options.write === true && write(survey, profiles, estimates),
  };
}
