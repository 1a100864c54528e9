import { clamp } from '../../../model/numbers.ts';
import { randomStream } from '../../random.ts';
import { type Site, survey } from '../iterate.ts';
import type { Excursion } from '../memory.ts';
import { isFeasible, type Policy } from '../policy.ts';
import type { Frame } from '../subproblem/subproblem.ts';

/** A weighted slope below this is none. */
const UNSEEN = 1e-7;
/** How far a factor is moved off its bound, and the variable that it hid, in sizes. */
const REFILL = 2;
const SHUFFLE = 1;
/** Fruitless excursions in a row before an optimum is believed: as many as cost about this many rows in all. */
const PATIENCE_ROWS = 1000;
const MOST_PATIENCE = 5;
/** An excursion may take this many iterations, and none starts after the other number. */
const LONGEST_EXCURSION = 60;
const LATEST_START = 200;
/** Iterations that it takes to come back and pass the test again. */
const WAY_BACK = 10;
/** Objectives this close, relative to their size, belong to one optimum. */
const SAME_LEVEL = 1e-5;

/** A point to go on from, and what to remember of the optimum that is left for it. */
export interface Departure {
  readonly site: Site;
  readonly excursion: Excursion;
  /** One of the variables that had no slope. */
  readonly unseen: string;
}

/** 1 if the frame's point is better than one with this objective, -1 if it is worse, and otherwise 0. */
export function against({ layout, site, memory }: Frame, objective: number): number {
  const gain = layout.sign * (objective - site.objective);
  const isLevel = Math.abs(gain) <= SAME_LEVEL * Math.max(memory.objectiveUnit, Math.abs(site.objective));
  return isLevel ? 0 : Math.sign(gain);
}

/**
 * An optimum at which a product hides a variable, as an empty pool hides its quality, may be one only
 * because no LP can see what that variable could do. This refills the factors that hide it.
 */
export function departure(
  frame: Frame,
  duals: Float64Array,
  { iteration, maxIterations, seed }: Policy,
): Departure | undefined {
  const { layout, site, memory } = frame;
  const { problem } = layout;
  const known =
    memory.excursion && against(frame, memory.excursion.objective) <= 0 ? memory.excursion : undefined;
  const tries = known?.tries ?? 0;
  const deadline = Math.min(iteration + LONGEST_EXCURSION, maxIterations - WAY_BACK);
  if (tries >= clamp(PATIENCE_ROWS / site.rows.length, 1, MOST_PATIENCE)) return undefined;
  if (iteration > LATEST_START || deadline < iteration + WAY_BACK) return undefined;
  const unseen = unseenVariables(frame);
  if (unseen.length === 0) return undefined;

  const random = randomStream(seed, iteration);
  const point = site.point.slice();
  const place = (j: number, reach: number): void => {
    const distance = reach * site.sizes[j];
    const low = Math.max(problem.lower[j], site.point[j] - distance);
    point[j] = low + random() * (Math.min(problem.upper[j], site.point[j] + distance) - low);
  };
  const factors = factorsOf(frame, unseen, random);
  if (factors.length === 0) return undefined;
  for (const j of unseen) place(j, SHUFFLE);
  for (const j of factors) place(j, REFILL);
  const next = survey(problem, point);
  const here = { home: site.point, duals, objective: site.objective, penalty: memory.penalty };
  const excursion = { ...(known ?? here), tries: tries + 1, deadline };
  return next && { site: next, excursion, unseen: problem.variableNames[unseen[0]] };
}

/** Whether an excursion has had its time, and has nothing to show for it. */
export function isOverdue(frame: Frame, policy: Policy): boolean {
  const { excursion } = frame.memory;
  if (excursion?.deadline === undefined || policy.iteration < excursion.deadline) return false;
  return !isFeasible(frame, policy) || against(frame, excursion.objective) <= 0;
}

/** Variables of non-linear rows that have no slope in any of them. */
function unseenVariables({ layout: { problem, curved }, site, memory }: Frame): number[] {
  const { starts, entryRows, nonlinearRow, lower, upper } = problem;
  return Array.from(curved).filter((j) => {
    let isInRow = false;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      if (!nonlinearRow[entryRows[e]]) continue;
      if (Math.abs(site.jacobian[e]) * site.sizes[j] * memory.rowWeights[entryRows[e]] > UNSEEN) return false;
      isInRow = true;
    }
    return isInRow && lower[j] < upper[j];
  });
}

/** The variables at a bound whose moves would give these a slope. The rows' Hessians show which they are. */
function factorsOf({ layout, site }: Frame, unseen: readonly number[], random: () => number): number[] {
  const { problem, curved } = layout;
  const probe = new Float64Array(site.point.length);
  const bent = new Float64Array(site.point.length);
  for (const j of unseen) probe[j] = random();
  problem.hessian(site.point, 0, site.rows.map(random))(probe, bent);
  const isAtBound = (j: number): boolean =>
    Math.min(site.point[j] - problem.lower[j], problem.upper[j] - site.point[j]) <= UNSEEN * site.sizes[j];
  return Array.from(curved).filter((j) => bent[j] !== 0 && isAtBound(j));
}
