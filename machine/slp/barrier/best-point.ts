import type { Evaluation } from '../../../model/algebraic/problem.ts';
import { excess } from '../../linalg/vectors.ts';
import type { Iterate } from '../iterate.ts';
import type { BarrierProblem } from './barrier-problem.ts';
import type { BarrierMemory } from './memory.ts';

/** The objective plus the price of the rows' violation. A point far worse than the start has none. */
function meritOf(
  { formulation, layout, options, objectiveScale, rowScales }: BarrierProblem,
  { penalty, violationUnit }: BarrierMemory,
  { objective, rows }: Evaluation,
): number {
  const { rowLower, rowUpper } = formulation.problem;
  let violation = 0;
  for (let k = 0; k < layout.rows.length; k++) {
    const i = layout.rows[k];
    violation += rowScales[k] * excess(rows[i], rowLower[i], rowUpper[i]);
  }
  if (violation > options.runaway * violationUnit) return Infinity;
  return formulation.sign * objectiveScale * objective + penalty * violation;
}

/** What the memory is to hold as its best point after a step from `iterate` to `next`. */
export function bestAfter(
  problem: BarrierProblem,
  memory: BarrierMemory,
  iterate: Iterate,
  next: Iterate,
): Pick<BarrierMemory, 'best'> {
  const { best } = memory;
  const rival = best ? problem.formulation.problem.evaluate(best) : iterate;
  const isBest = meritOf(problem, memory, next) <= meritOf(problem, memory, rival);
  return isBest ? {} : { best: best ?? iterate.point };
}
