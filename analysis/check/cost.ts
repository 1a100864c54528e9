import type { Properties } from './types.ts';

export const DEFAULT_CASES = 100;
/** Every try is a whole run, so shrinking stops here with the simplest case that it has. */
export const MOST_SHRINKS = 500;
export const DEFAULT_SIZE = 11;

type Plan = Pick<Properties, 'within' | 'sameAnswer'>;

/** Each case may have a reference to run, and one more run finds the model's own answer. */
const runsFor = (cases: number, { sameAnswer }: Plan): number => (sameAnswer ? 2 * cases : cases);

/** A case is given up at `within`. Only the counterexample and its reference go on to `limit`. */
export function mostCheckPasses(limit: number, plan: Plan & { readonly cases?: number }): number {
  const { within = limit, cases = DEFAULT_CASES } = plan;
  return (
    runsFor(cases + MOST_SHRINKS, plan) * within + runsFor(1, plan) * Math.max(0, limit - within) + limit
  );
}

export function mostMapPasses(limit: number, plan: Plan & { readonly size?: number }): number {
  const { within = limit, size = DEFAULT_SIZE } = plan;
  return runsFor(size * size, plan) * Math.max(within, limit) + limit;
}
