import type { LpSolved, LpUnsolved } from '../../machine/events.ts';
import type { SolveOutcome } from '../../machine/solvers/solver.ts';
import { certify, primalResidual } from '../../model/lp/certificate.ts';
import { type Lp, type LpOptimum, reducedCosts, rowActivities } from '../../model/lp/lp.ts';
import { formatPair } from '../../model/numbers.ts';
import type { Difference } from './auditor.ts';
import { certifyLoosely } from './lp-standard.ts';

/** A point refutes the log only if it is feasible by a far stricter standard than the log is held to. */
export const WITNESS_TOLERANCE = 1e-9;

/** `agrees` holds the relative difference in objective. */
export type Opinion =
  { readonly agrees: number } | { readonly refutes: Difference } | { readonly doubt: string };

/** What a point gains by missing limits, at another answer's prices. A miss of 1e-10 may be worth 1. */
function gainByMissing(lp: Lp, values: Float64Array, { duals }: LpOptimum): number {
  const priced = (
    levels: Float64Array,
    lower: Float64Array,
    upper: Float64Array,
    prices: Float64Array,
  ): number =>
    levels.reduce(
      (sum, level, i) => sum + Math.abs(prices[i]) * Math.max(lower[i] - level, level - upper[i], 0),
      0,
    );
  return (
    priced(values, lp.columnLower, lp.columnUpper, reducedCosts(lp, duals)) +
    priced(rowActivities(lp, values), lp.rowLower, lp.rowUpper, duals)
  );
}

function compareOptima(lp: Lp, logged: LpOptimum, other: LpOptimum, allowance: number): Opinion {
  let size = Math.max(1, Math.abs(other.objective));
  for (const [j, cost] of lp.cost.entries()) size = Math.max(size, Math.abs(cost * other.values[j]));
  const gap = Math.abs(logged.objective - other.objective) / size;
  if (gap <= allowance) return { agrees: gap };
  const [expected, found] = formatPair(other.objective, logged.objective);
  const refutes = { field: 'optimum.objective', expected, found };
  if (!certifyLoosely(lp, logged, allowance).ok) return { refutes };
  const isBetter = other.objective < logged.objective === (lp.sense === 'min');
  const isWitness = primalResidual(lp, other.values).error <= WITNESS_TOLERANCE;
  const [better, worse] = isBetter ? [other, logged] : [logged, other];
  if (isWitness && gap - gainByMissing(lp, better.values, worse) / size <= allowance) return { agrees: gap };
  if (isWitness && isBetter) return { refutes };
  return { doubt: `gave ${expected} for ${found}, at a point that is worse or not quite feasible` };
}

/** What a second solver's outcome says of the log's. Solvers err too, so where they differ, arithmetic decides. */
export function opinionOf(
  lp: Lp,
  claim: LpSolved | LpUnsolved,
  other: SolveOutcome,
  allowance: number,
): Opinion {
  const status = claim.type === 'lp.solved' ? 'optimal' : claim.status;
  const refutes = { field: 'status', expected: other.status, found: status };
  if (other.status === 'optimal') {
    if (claim.type === 'lp.solved') return compareOptima(lp, claim.optimum, other.optimum, allowance);
    const isWitness = primalResidual(lp, other.optimum.values).error <= WITNESS_TOLERANCE;
    const isProof = isWitness && (status === 'infeasible' || certify(lp, other.optimum).ok);
    return isProof ? { refutes } : { doubt: 'gave an optimum that arithmetic does not confirm' };
  }
  if (other.status === status) return { agrees: 0 };
  const isDefinite = other.status === 'infeasible' || other.status === 'unbounded';
  const isProven = claim.type === 'lp.solved' && certifyLoosely(lp, claim.optimum, allowance).ok;
  return isDefinite && !isProven ? { refutes } : { doubt: `gave the status "${other.status}"` };
}
