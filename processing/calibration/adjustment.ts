import { type Equation, residualOf, type Solution, solveLeastSquares } from '../numeric/least-squares.ts';
import { SEARCH } from './correction.ts';

/** The first two parameters are the corrections to squint and to range offset; any others are nuisances. */
export const SQUINT = 0;
export const RANGE = 1;

export function equationOn(parameter: number, value: number, sigma: number): Equation {
  return { coefficients: Array.from({ length: parameter + 1 }, (_, i) => Number(i === parameter)), value, sigma };
}

/** Residuals beyond this many standard deviations lose weight. */
const OUTLYING = 2.5;

/**
 * Least squares that shrugs off a few gross errors. Where the residuals are larger than the observations claim, the
 * standard errors grow with them. A parameter that nothing observes comes out as 0, with a huge standard error.
 */
export function adjust(observations: Equation[], priors: Equation[] = [], parameterCount = 2): Solution {
  const loose = [equationOn(SQUINT, 0, 10 * SEARCH.squintDeg), equationOn(RANGE, 0, 10 * SEARCH.rangeM), ...priors];
  let solution = solveLeastSquares([...observations, ...loose], parameterCount);
  for (let round = 0; round < 8; round++) {
    const sizes = observations.map((equation) => Math.abs(residualOf(equation, solution.parameters)) / equation.sigma);
    const scale = Math.max(
      Math.sqrt(
        sizes.reduce((sum, size) => sum + Math.min(size, 2 * OUTLYING) ** 2, 0) / Math.max(observations.length - 2, 1),
      ),
      1,
    );
    const weighted = observations.map((equation, i) => ({
      ...equation,
      sigma: equation.sigma * scale * Math.max(sizes[i] / (OUTLYING * scale), 1),
    }));
    solution = solveLeastSquares([...weighted, ...loose], parameterCount);
  }
  return solution;
}
