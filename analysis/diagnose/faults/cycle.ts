import { identical } from '../../../model/values.ts';
import { listed } from '../../../model/wording.ts';
import { type Motion, ranked, type Track, testedFirst } from '../motion.ts';
import { bestDamping, betterRules, damping } from '../remedies.ts';
import { lastOf, peakOf, ROUNDING, rangeOf, type Series } from '../series.ts';
import type { Detector } from '../sighting.ts';
import { figure, likewise, pair, sentences } from '../wording.ts';

/** Values this near, as a share of the swing between them, are the same state. */
const SAME = 1e-6;
/** The fewest recurrences to go by, in a run that is long enough to have them. */
const RECURRENCES = 6;

function slackOf(lap: Series): number {
  return SAME * rangeOf(lap) + ROUNDING * peakOf(lap);
}

function recurs(series: Series, period: number, slack: number): boolean {
  const from = Math.max(period, series.length - Math.max(period, RECURRENCES));
  for (let k = series.length - 1; k >= from; k--) {
    if (!(Math.abs(series[k] - series[k - period]) <= slack)) return false;
  }
  return true;
}

function periodOf({ values }: Track): number | undefined {
  const [last, size] = [lastOf(values), Math.abs(lastOf(values))];
  let [low, high] = [last, last];
  for (let period = 2; 2 * period <= values.length; period++) {
    const value = values[values.length - period];
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    const swings = high - low > 1e3 * ROUNDING * size;
    if (swings && recurs(values, period, SAME * (high - low) + ROUNDING * size)) return period;
  }
  return undefined;
}

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

/** The variables that repeat themselves, and the period of them all, if the distance repeats with them. */
export function recurrenceIn(motion: Motion): { period: number; tracks: Track[] } | undefined {
  const { passes, distances } = motion;
  const periods = new Map(motion.tracks.map((track) => [track, periodOf(track)]));
  let period = 1;
  for (const own of periods.values()) {
    if (own && period < passes.length) period *= own / divisor(period, own);
  }
  if (period === 1 || period >= passes.length) return undefined;
  const lap = distances.slice(-period);
  if (!recurs(distances, period, 10 * SAME * peakOf(lap))) return undefined;
  const swing = ({ values, size }: Track): number => rangeOf(values.slice(-period)) / size;
  const tracks = ranked(motion.tracks, (track) => periods.get(track) && swing(track));
  return { period, tracks: testedFirst(motion, tracks) };
}

/** A point that comes back with another carry, such as more cuts, need not lead where it led before. */
export function carryRecurs({ passes }: Motion, period: number): boolean {
  return identical(lastOf(passes).carry, passes[passes.length - 1 - period].carry);
}

export const cycle: Detector = (course, motion) => {
  const recurrence = motion && course.ending !== 'converged' && recurrenceIn(motion);
  if (!recurrence || !carryRecurs(motion, recurrence.period)) return undefined;
  const { period, tracks } = recurrence;
  const [lead] = tracks;
  const to = lastOf(motion.passes).iteration;
  const slacks = tracks.slice(0, 20).map((track) => [track, slackOf(track.values.slice(-period))] as const);
  const iteration = course.since(to - period, (k) =>
    slacks.every(([{ at }, slack]) => Math.abs(at(course.pass(k)) - at(course.pass(k + period))) <= slack),
  );
  const lap = lead.values.slice(-period);
  const names = tracks.map(({ name }) => name);
  const [low, high] = [Math.min(...lap), Math.max(...lap)];
  const nearest = Math.min(...motion.distances.slice(-period));
  const at = iteration - 1;
  return {
    kind: 'cycle',
    iteration,
    message: sentences(
      `Since iteration ${iteration} the same ${period} states recur, so more iterations cannot help.`,
      period === 2
        ? `${lead.name} goes back and forth between ${pair(low, high).join(' and ')}.`
        : `${lead.name} goes round ${listed(lap.map(figure), 6)}.`,
      likewise(names),
      nearest > 0 && `"${motion.criterion}" comes no nearer to passing than ${figure(nearest)}.`,
    ),
    remedy:
      lead.index === undefined
        ? 'The cycle runs through variables that no rule adjusts. Make one of them an iterative variable with a target, so that it can be damped.'
        : 'Each move jumps over the answer. Use a rule that takes shorter moves once it has passed it.',
    branches: [
      ...betterRules(course, at),
      ...damping(course, at, bestDamping(course, lead, motion.passes.slice(-2))),
    ],
    evidence: { to, variables: names, numbers: { period, low, high, distance: nearest } },
  };
};
