import { asyncProperty, check, PreconditionFailure } from 'fast-check';
import { Points } from './arbitrary.ts';
import { DEFAULT_CASES, MOST_SHRINKS } from './cost.ts';
import type { Examiner, Failure, Outcome } from './examiner.ts';
import type { Case, CheckOptions, Quantity } from './types.ts';

/** A case that is drawn twice counts once, and a range with steps may not have as many as were asked for. */
const DRAWS_PER_CASE = 20;

export interface Search {
  /** The iterations of each case that passed before any failed. */
  readonly passed: readonly number[];
  readonly shrinks: number;
  readonly failed?: { readonly original: Case; readonly culprit: Outcome; readonly failure: Failure };
}

/** Draws cases until one fails, and shrinks it. */
export async function search(
  examiner: Examiner,
  varied: readonly Quantity[],
  { cases: total = DEFAULT_CASES, signal, onCase }: CheckOptions,
): Promise<Search> {
  const points = new Points(varied);
  const passed: number[] = [];
  const tried = new Set<string>();
  let [shrinks, failed]: [number, Search['failed']] = [0, undefined];
  let isCutShort = false;
  let thrown: { error: unknown } | undefined;

  const passes = async (values: Case): Promise<boolean> => {
    const outcome = await examiner.examine(values, true);
    isCutShort = !outcome.isFinished;
    if (isCutShort || signal?.aborted) return true;
    if (failed) shrinks++;
    // With no answer to reach, the fault is in the case that should have given one.
    const culprit: Outcome = outcome.reference?.failure ? outcome.reference : outcome;
    const { failure } = culprit;
    const counts = failure !== undefined && failure.sort === (failed?.failure ?? failure).sort;
    if (counts) failed = { original: failed?.original ?? culprit.values, culprit, failure };
    if (!failed) passed.push(outcome.iterations);
    onCase?.({ cases: passed.length + (failed ? 1 : 0), total, shrinks });
    return !counts;
  };
  const property = asyncProperty(points, async (point) => {
    const isDone = failed ? shrinks >= MOST_SHRINKS : passed.length >= total;
    if (isDone || isCutShort || thrown || signal?.aborted) throw new PreconditionFailure(true);
    // One that failed before was the case in hand, and so cannot be simpler than it.
    if (tried.size === tried.add(point.join()).size) return true;
    return passes(Object.fromEntries(varied.map(({ name }, i) => [name, point[i]]))).catch((error) => {
      // To fast-check a throw is a failing case, but this is bad input or a fault of ours.
      thrown = { error };
      return true;
    });
  });
  const { seed } = examiner.template.started.settings;
  await check(property, {
    seed,
    numRuns: DRAWS_PER_CASE * total,
    examples: points.examples.map((point) => [point]),
  });
  if (thrown) throw thrown.error;
  return { passed, shrinks, failed };
}
