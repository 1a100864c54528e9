import type { Formulation } from '../formulation.ts';
import type { Iterate } from '../iterate.ts';

/** The least and the most that a sum of terms can be, each moved outward by its rounding error. */
class SumRange {
  least = 0;
  most = 0;

  constructor(private readonly rounding: number) {}

  add(factor: number, lower: number, upper: number): void {
    if (factor === 0) return;
    const [low, high] = factor > 0 ? [factor * lower, factor * upper] : [factor * upper, factor * lower];
    this.least += low - this.rounding * Math.abs(low);
    this.most += high + this.rounding * Math.abs(high);
  }
}

/**
 * Whether these linear rows, added up with these multipliers, give a row that no point within the bounds
 * meets. On a badly scaled model the LP solver can leave rows unmet that could be met, so its word is no proof.
 */
export function isFarkasCertificate(
  { problem, options }: Formulation,
  { jacobian }: Iterate,
  rows: readonly number[],
  multipliers: Float64Array,
): boolean {
  const { starts, entryRows, lower, upper, rowLower, rowUpper } = problem;
  const { cancellation, rounding } = options.restoration;
  const constants = problem.evaluate(new Float64Array(lower.length)).rows;
  const factors = new Float64Array(multipliers.length);
  const shortfall = new SumRange(rounding);
  for (const i of rows) {
    factors[i] = multipliers[i];
    shortfall.add(-factors[i], rowLower[i] - constants[i], rowUpper[i] - constants[i]);
  }
  for (let j = 0; j < lower.length; j++) {
    let [coefficient, terms] = [0, 0];
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      coefficient += factors[entryRows[e]] * jacobian[e];
      terms += Math.abs(factors[entryRows[e]] * jacobian[e]);
    }
    if (Math.abs(coefficient) > cancellation * terms) shortfall.add(coefficient, lower[j], upper[j]);
  }
  return shortfall.least > 0 || shortfall.most < 0;
}
