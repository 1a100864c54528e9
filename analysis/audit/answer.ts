import { toleranceOverride } from '../../machine/program.ts';
import type { PointCertificate } from '../../model/algebraic/certificate.ts';
import { DEFAULT_TOLERANCE } from '../../model/criteria.ts';
import { formatNumber } from '../../model/numbers.ts';
import { type Conclusion, failed, mismatchAt, notMade, type Passage, passed } from './auditor.ts';
import { valueText } from './difference.ts';

/** A check of the final point is meant to hold across versions, whose last bits may differ. */
const AGREEMENT = 1e-9;
/** Each revision scales a slope in its own way, so an honest one may miss this measure by a factor. */
const SLOPE_ALLOWANCE = 100;

export const agrees = (actual: number, reported: number): boolean =>
  Math.abs(actual - reported) <= AGREEMENT * Math.max(1, Math.abs(actual));

/** Judges a run's answer by the model alone, for when the method that tested it is not at hand. */
export function judgeAnswer(last: Passage, certificate: PointCertificate | undefined): Conclusion {
  if (!certificate) {
    const difference = { field: 'values', expected: "the model's variables and rows", found: 'others' };
    return failed('The answer is not one to this model.', mismatchAt(last, difference));
  }
  const { settings, objective = Number.NaN } = last.state;
  const fault = (criterion: 'feasibility' | 'stationarity', allowance: number) => {
    const { error, worst } = certificate[criterion];
    const tolerance = Math.max(toleranceOverride(settings, criterion) ?? 0, DEFAULT_TOLERANCE);
    if (error <= allowance * tolerance) return undefined;
    const [expected, found] = [`at most ${formatNumber(allowance * tolerance)}`, formatNumber(error)];
    return mismatchAt(last, { field: `${criterion}${worst ? ` (${worst})` : ''}`, expected, found });
  };
  const infeasible = fault('feasibility', 1);
  if (infeasible) return failed('The final point is not feasible.', infeasible);
  if (!agrees(certificate.objective, objective)) {
    const [expected, found] = [certificate.objective, objective].map(valueText);
    const mismatch = mismatchAt(last, { field: 'objective', expected, found });
    return failed('The run reports another objective than the model gives at the final point.', mismatch);
  }
  const sloping = fault('stationarity', SLOPE_ALLOWANCE);
  if (sloping && certificate.hasKinks) {
    return notMade(
      'The final point is feasible and has the objective that is reported. The model has kinks, where the ' +
        'recorded duals cannot show that a point is stationary: only the revision that found it can.',
    );
  }
  if (sloping) return failed('With the recorded duals, the final point is not stationary.', sloping);
  const [feasibility, stationarity] = [certificate.feasibility, certificate.stationarity].map(({ error }) =>
    formatNumber(error, 2),
  );
  return passed(
    `The final point is feasible to ${feasibility}, is stationary to ${stationarity} with the recorded duals, ` +
      'and has the objective that is reported.',
  );
}
