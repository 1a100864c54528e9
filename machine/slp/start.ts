import { clamp } from '../../model/numbers.ts';
import { randomStream } from '../random.ts';
import type { Layout } from './formulation.ts';
import { insideBounds, type Site, sizeOf, survey } from './iterate.ts';

/** How far a start is moved off a bound or off zero, as a fraction of the variable's size. */
const NUDGE = 0.01;
/** The same where the model gives no start at all, so that there is nothing to stay near. */
const BLANK_NUDGE = 0.3;
const ATTEMPTS = 60;
/** A range wider than this many sizes is a stand-in for no bound, and is not drawn from evenly. */
const WIDEST_RANGE = 1e4;

/**
 * The model's own start, with non-linear variables moved a little off their bounds and off zero, where
 * products have no slope and logarithms no value. Undefined if no point near it can be evaluated.
 */
export function ownStart(layout: Layout): Site | undefined {
  const { problem } = layout;
  const given = insideBounds(problem, problem.start);
  const random = randomStream(0);
  let site = survey(problem, nudged(layout, given, random));
  for (let attempt = 0; !site && attempt < ATTEMPTS; attempt++) {
    site = survey(problem, scattered(layout, given, NUDGE * 1.25 ** attempt, random));
  }
  return site;
}

/** The k-th of several starts: the non-linear variables drawn from their whole ranges. */
export function seededStart(layout: Layout, seed: number, k: number): Site | undefined {
  const random = randomStream(seed, k);
  const given = insideBounds(layout.problem, layout.problem.start);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const site = survey(layout.problem, drawn(layout, given, random));
    if (site) return site;
  }
  return startNear(layout, ownStart(layout)?.point ?? given, 1, random);
}

/** The k-th point to try after getting stuck at `trap`: by turns ever further from it, and anywhere. */
export function restartPoint(layout: Layout, trap: Float64Array, seed: number, k: number): Site | undefined {
  if (k % 2 === 0) return seededStart(layout, seed, -k);
  return startNear(layout, trap, 0.25 * 2 ** Math.min(k, 3 + k / 4), randomStream(seed, k));
}

/** A point at about `reach` sizes from `centre`, or nearer if the model has no value that far out. */
function startNear(
  layout: Layout,
  centre: Float64Array,
  reach: number,
  random: () => number,
): Site | undefined {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const site = survey(layout.problem, scattered(layout, centre, reach * 0.8 ** attempt, random));
    if (site) return site;
  }
  return undefined;
}

function nudged({ problem, curved }: Layout, given: Float64Array, random: () => number): Float64Array {
  const { lower, upper } = problem;
  const point = given.slice();
  const isBlank = curved.every((j) => problem.start[j] === 0);
  for (const j of curved) {
    const [value, range] = [given[j], upper[j] - lower[j]];
    const length = Math.min(
      range,
      isBlank ? Math.max(1, Math.abs(value)) : sizeOf(value, lower[j], upper[j]),
    );
    // Unequal nudges, so that a symmetric model does not stay on its axis of symmetry.
    const nudge = (isBlank ? BLANK_NUDGE : NUDGE) * (0.5 + random()) * length;
    if (value === upper[j]) point[j] -= nudge;
    else if (value === lower[j]) point[j] += nudge;
    else if (value === 0) point[j] = Math.min(nudge, upper[j] / 2);
  }
  return point;
}

function scattered(layout: Layout, centre: Float64Array, reach: number, random: () => number): Float64Array {
  const { lower, upper } = layout.problem;
  const point = centre.slice();
  for (const j of layout.curved) {
    const distance = reach * sizeOf(centre[j], lower[j], upper[j]);
    const [low, high] = [Math.max(lower[j], centre[j] - distance), Math.min(upper[j], centre[j] + distance)];
    point[j] = clamp(low + random() * (high - low), lower[j], upper[j]);
  }
  return point;
}

function drawn(layout: Layout, given: Float64Array, random: () => number): Float64Array {
  const { lower, upper } = layout.problem;
  const point = scattered(layout, given, 100 ** random(), random);
  for (const j of layout.curved) {
    const range = upper[j] - lower[j];
    if (range <= WIDEST_RANGE * sizeOf(given[j], lower[j], upper[j])) point[j] = lower[j] + random() * range;
  }
  return insideBounds(layout.problem, point);
}
