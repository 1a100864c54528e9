import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import type { SolveOutcome } from '../../../machine/solvers/solver.ts';
import type { Basis, Lp } from '../../../model/lp/lp.ts';

/** A question that takes longer than this goes unanswered, and the finding says less. */
const SECONDS = 10;

/** Solves an LP that was made from one in the log, to learn something about that one. Nothing is recorded. */
export async function probe(lp: Lp, basis?: Basis): Promise<SolveOutcome> {
  return (await loadSolver('highs')).solve(lp, { seconds: SECONDS, tolerance: 1e-9, basis });
}
