import { RAD_PER_DEG } from '../numeric/angles.ts';
import type { Equation, Solution } from '../numeric/least-squares.ts';
import { round } from '../numeric/statistics.ts';
import { adjust, equationOn, RANGE, SQUINT } from './adjustment.ts';
import type { Match } from './sightings.ts';

/** The residuals are absent for a landmark that was in view and gave no echo. */
export interface LandmarkResidual {
  profile: string;
  landmark: string;
  distance_m: number;
  range_residual_m?: number;
  across_residual_m?: number;
}

/** Of the ship's fix and the landmark's coordinates together. */
const POSITION_SIGMA_M = 1.2;
/** An echo's centre is found to about this share of the beam's width. */
const CENTRING_SHARE = 0.1;

/** Each echo observes the squint by its bearing and the range offset by its range. */
export function adjustLandmarks(
  matches: Match[],
  further: Equation[],
): { solution: Solution; residuals: LandmarkResidual[] } {
  const equations = matches.flatMap(({ sighting: { view }, echo }) => {
    if (!echo) return [];
    const bearingSigmaDeg = Math.hypot(
      CENTRING_SHARE * view.beamWidthDeg,
      POSITION_SIGMA_M / view.distanceM / RAD_PER_DEG,
    );
    return [
      equationOn(SQUINT, echo.squintDeg, bearingSigmaDeg),
      equationOn(RANGE, echo.rangeM, Math.hypot(POSITION_SIGMA_M, view.cellLengthM / Math.sqrt(12))),
    ];
  });
  const solution = adjust([...equations, ...further]);
  const [squintDeg, rangeM] = solution.parameters;
  const residuals = matches.map(({ sighting: { profile, view }, echo }) => ({
    profile,
    landmark: view.landmark.name,
    distance_m: Math.round(view.distanceM),
    range_residual_m: echo && round(echo.rangeM - rangeM, 1),
    across_residual_m: echo && round((echo.squintDeg - squintDeg) * RAD_PER_DEG * view.distanceM, 1),
  }));
  return { solution, residuals };
}
