import { primalResidual } from '../../model/lp/certificate.ts';
import { type Lp, objectiveAt } from '../../model/lp/lp.ts';
import { fromUnits, inUnits } from '../../model/lp/units.ts';
import { bestRay, leastViolation, withoutCosts, withoutFixedColumns } from '../../model/lp/variants.ts';
import type { Answer, Calls, Vertex, Work } from './back-end.ts';
import { Rescaled } from './rescaled.ts';

const CLEARLY_INFEASIBLE = 1e-5;
const CLEAR_GAIN = 1e-6;
/** With entries further from 1 than this, a solver may go round and round on the LP as it stands. */
const SAFE_DIGITS = 6;
const DUST = 1e-10;
const TIGHT_TOLERANCE = 1e-9;

interface Try {
  readonly form: Lp;
  readonly isNatural?: boolean;
  readonly tolerance?: number;
}

/** One solve, and then whatever it takes to say why there is no optimum. */
function* solveAsGiven(lp: Lp, calls: Calls, tolerance?: number): Work<Answer> {
  const { simplex } = calls.backEnd;
  let found = yield* calls.warmThenCold(lp, tolerance);
  if (found.status === 'no-optimum') {
    const { status } = yield* calls.attempt(simplex, withoutCosts(lp));
    if (status === 'optimal') return { status: 'unbounded' };
    found = { status: status === 'no-optimum' ? 'infeasible' : status };
  }
  if (found.status !== 'failed') return found;
  // A simplex method that loses its way on an infeasible LP can often still find the least violation.
  const nearest = yield* calls.attempt(simplex, leastViolation(lp));
  const isInfeasible =
    nearest.status === 'optimal' && primalResidual(lp, nearest.values).error > CLEARLY_INFEASIBLE;
  return isInfeasible ? { status: 'infeasible' } : found;
}

/** Whether some direction gains for ever. The size of a bound plays no part in that. */
function* hasRay(lp: Lp, calls: Calls): Work<boolean> {
  const directions = bestRay(lp);
  const best = yield* calls.attempt(calls.backEnd.simplex, directions);
  return best.status === 'optimal' && Math.abs(objectiveAt(directions, best.values)) > CLEAR_GAIN;
}

/** What should have been 0 may be far from it in larger units. */
function withoutDust({ values, duals, basis }: Vertex): Vertex {
  const swept = (number: number): number => (Math.abs(number) < DUST ? 0 : number);
  return { values: values.map(swept), duals: duals.map(swept), basis };
}

/**
 * Solves an LP with no integer columns. Solvers' tolerances are absolute, so in ill-chosen units they pass a wrong
 * optimum or see no feasible point. There an optimum must hold in natural units too, and only those can rule one out.
 */
export function* solveContinuous(lp: Lp, calls: Calls): Work<Answer> {
  const { units } = calls.options;
  if (units) {
    const found = yield* solveAsGiven(inUnits(lp, units), calls);
    return found.status === 'optimal' ? { ...found, ...fromUnits(found, units) } : found;
  }
  if (calls.keepsUnitsOf(lp)) return yield* solveAsGiven(lp, calls);
  const rescaled = new Rescaled(lp);
  const { natural, near } = rescaled;
  const inNatural = [near, natural].flatMap((form): Try[] =>
    form
      ? [
          { form, isNatural: true },
          { form, isNatural: true, tolerance: TIGHT_TOLERANCE },
        ]
      : [],
  );
  const isSafeAsGiven = lp.entryValues.every(
    (value) => value === 0 || Math.abs(Math.log10(Math.abs(value))) <= SAFE_DIGITS,
  );
  const tries: Try[] = [
    ...(isSafeAsGiven ? [{ form: lp }] : []),
    ...inNatural,
    { form: withoutFixedColumns(lp) },
  ];
  let failure: Answer | undefined;
  for (const { form, isNatural, tolerance } of tries) {
    const found = yield* solveAsGiven(form, calls, tolerance);
    if (found.status === 'optimal') {
      const readings = isNatural
        ? [withoutDust(found), found].map((each) => rescaled.toGiven(each))
        : [found];
      const vertex = readings.find((each) => rescaled.confirms(each));
      if (vertex) return { ...vertex, status: 'optimal' };
    } else if (found.status === 'failed') failure ??= found;
    else if (found.status === 'time-limit') return found;
    else if (isNatural && !tolerance) {
      // What is infeasible without its far bounds is so with them, but they may be all that stops a ray.
      if (found.status === 'infeasible' || !near || (yield* hasRay(natural, calls))) return found;
    }
  }
  const message = `${calls.backEnd.name} found no answer to this badly scaled LP that passes an arithmetic check. Try another solver, or bring its numbers nearer to each other.`;
  return failure ?? { status: 'failed', message };
}
