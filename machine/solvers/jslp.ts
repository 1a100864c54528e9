import manifest from 'javascript-lp-solver/package.json' with { type: 'json' };
import { certify, primalResidual } from '../../model/lp/certificate.ts';
import { type Lp, objectiveAt } from '../../model/lp/lp.ts';
import { bestRay, leastViolation } from '../../model/lp/variants.ts';
import type { Attempt, Request, Vertex } from './back-end.ts';
import { runTableau } from './jslp-tableau.ts';
import type { Solver } from './solver.ts';
import { solverFrom } from './solver-from.ts';
import { dualOf, standardForm } from './standard-form.ts';

const TOLERANCE = 1e-7;

/** Its pivoting is fragile, and an LP that defeats it one way often yields another way. */
const APPROACHES = [
  { precision: 1e-9, nudge: 0, throughDual: false },
  { precision: 1e-9, nudge: 1e-5, throughDual: false },
  { precision: 1e-9, nudge: 1e-5, throughDual: true },
  { precision: 1e-7, nudge: 0, throughDual: true },
  { precision: 1e-12, nudge: 0, throughDual: false },
];

/** An optimum that arithmetic confirms, or else `no-optimum`, which is only a suspicion. */
function provenOptimum(lp: Lp, { deadline }: Request): Attempt<Vertex> {
  const { form, recover } = standardForm(lp);
  let pivots = 0;
  for (const { throughDual, ...tactics } of APPROACHES) {
    const run = runTableau(throughDual ? dualOf(form) : form, tactics, deadline);
    pivots += run.pivots;
    if (run.status === 'time-limit') return { status: run.status, pivots };
    if (run.status !== 'optimal') continue;
    const vertex = recover(throughDual ? { point: run.prices, prices: run.point } : run);
    const optimum = { ...vertex, objective: objectiveAt(lp, vertex.values) };
    if (certify(lp, optimum, TOLERANCE).ok) return { status: 'optimal', pivots, ...vertex };
  }
  return { status: 'no-optimum', pivots };
}

/** Infeasibility and unboundedness are each proved by the confirmed optimum of another LP. */
function simplex(lp: Lp, request: Request): Attempt<Vertex> {
  const direct = provenOptimum(lp, request);
  if (direct.status !== 'no-optimum') return direct;
  let { pivots } = direct;

  const nearest = provenOptimum(leastViolation(lp), request);
  pivots += nearest.pivots;
  if (nearest.status === 'time-limit') return { status: nearest.status, pivots };
  if (nearest.status === 'optimal') {
    if (primalResidual(lp, nearest.values).error > TOLERANCE) return { status: 'infeasible', pivots };
    const ray = provenOptimum(bestRay(lp), request);
    pivots += ray.pivots;
    if (ray.status === 'time-limit') return { status: ray.status, pivots };
    const gain = ray.status === 'optimal' ? Math.abs(objectiveAt(lp, ray.values) - lp.offset) : 0;
    if (gain > TOLERANCE) return { status: 'unbounded', pivots };
  }
  const message = 'jslp found no answer to this LP that passes an arithmetic check. Use --solver highs.';
  return { status: 'failed', message, pivots };
}

// The library's search for whole numbers is not used. It trusts every relaxation, and what it prunes cannot be checked.
export const jslp: Solver = solverFrom({
  name: 'jslp',
  version: manifest.version,
  revision: 2,
  hasBasis: false,
  simplex,
});
