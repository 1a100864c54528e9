import type { Course } from '../course.ts';
import { type Motion, ranked } from '../motion.ts';
import type { Pass } from '../pass.ts';
import { betterRules, damping } from '../remedies.ts';
import { changesOf, lastOf, peakOf, rateOf, type Series } from '../series.ts';
import type { Detector, Sighting } from '../sighting.ts';
import { figure, fromTo, likewise, listed, sentences, stillMisses } from '../wording.ts';

/** How much more than the distance the moves must have shrunk: in a run that fails its test, and one that passes. */
const COLLAPSE = 50;
const COLLAPSE_IF_PASSED = 8;
const HELD = /held at a bound/;

const REMEDY =
  'The run has stopped moving without arriving. Use a rule whose steps can grow again, from before they shrank.';

const moveInto = (course: Course, k: number, j: number): number =>
  Math.abs(course.pass(k).point[j] - course.pass(k - 1).point[j]);

/** The last iteration before the moves of variable `j` began to shrink for good. */
function shrinkingSince(course: Course, j: number, to: number): number {
  const largest = (k: number): number =>
    Math.max(moveInto(course, k, j), moveInto(course, Math.min(k + 1, to), j));
  const isIdle = (k: number): boolean => largest(k) <= 1e-9 * Math.abs(course.pass(k).point[j]);
  const shrinks = (k: number): boolean => isIdle(k + 1) || largest(k + 1) < 0.999 * largest(k);
  return Math.max(course.first, course.since(to - 1, shrinks, course.first + 1) - 1);
}

/** Of the variables that are still far from their targets, those whose moves have dwindled all the same. */
function collapsed(course: Course, passes: readonly Pass[], factor: number): number[] {
  const ways = passes.map((pass) => pass.gaps ?? pass.residuals ?? pass.point.map(() => 0));
  const collapseOf = (j: number): number | undefined => {
    const moves = changesOf(passes.map(({ point }) => point[j])).map(Math.abs);
    const way: Series = ways.map((all) => all[j]);
    const peak = moves.lastIndexOf(Math.max(...moves));
    const shrunk = moves[peak] / peakOf(moves.slice(-2));
    const neared = Math.abs(way[peak] / lastOf(way));
    const isLevel = rateOf(way.slice(-4)) > Math.sqrt(rateOf(moves.slice(-4))) || lastOf(moves) === 0;
    if (!(shrunk >= factor * Math.max(1, neared) && isLevel && neared < 1e6)) return undefined;
    // A test may rightly pass at a jump in the residual, or with a variable against its bound.
    const isTapering = moves.slice(-3).every((move, k, last) => k === 0 || (move > 0 && move < last[k - 1]));
    const isOneWay = way.slice(-4).every((value) => value * lastOf(way) > 0);
    const isShort = peakOf(way.slice(-1)) > 0.01 * peakOf(way);
    return course.ending !== 'converged' || (isTapering && isOneWay && isShort) ? 1 / neared : undefined;
  };
  return ranked([...course.names.keys()], collapseOf);
}

function shrunkenMoves(course: Course, motion: Motion | undefined): Sighting | undefined {
  const hasPassed = course.ending === 'converged';
  const recent = motion && !hasPassed ? motion.passes : course.stretch(40);
  if (recent.length < 5 || HELD.test(`${course.last.reason} ${course.state.ending?.message}`))
    return undefined;
  // In a long run the collapse may be over before the latest passes begin.
  const opening =
    recent[0].iteration > course.first + 8 && !hasPassed ? course.stretch(4, course.first + 3) : [];
  const isStill = (j: number): boolean => recent.every(({ point }) => point[j] === recent[0].point[j]);
  const long = opening.length > 0 && course.names.some((_, j) => isStill(j));
  const found = collapsed(course, recent, hasPassed ? COLLAPSE_IF_PASSED : COLLAPSE);
  const indices =
    found.length > 0 || !long ? found : collapsed(course, [...opening, ...recent.slice(-4)], COLLAPSE);
  if (indices.length === 0) return undefined;

  const [j] = indices;
  const end = lastOf(recent);
  const iteration = shrinkingSince(course, j, end.iteration);
  const [largest, step] = [moveInto(course, iteration + 1, j), moveInto(course, end.iteration, j)];
  const gap = end.gaps?.[j];
  const residual = end.residuals?.[j] ?? 0;
  const names = indices.map((index) => course.names[index]);
  const way =
    gap === undefined
      ? `its residual is still ${figure(residual)}`
      : `it is still ${figure(Math.abs(gap))} from its target`;
  return {
    kind: 'forced-stop',
    iteration,
    message: sentences(
      `Since iteration ${iteration} ${names[0]} takes ever shorter moves, ${fromTo(largest, step)}, though ${way}.`,
      likewise(names),
      hasPassed
        ? 'The test passed only because the moves became small.'
        : motion && `${stillMisses(motion)}.`,
    ),
    remedy: REMEDY,
    branches: [...betterRules(course, iteration - 1), ...damping(course, iteration - 1, 0.5)],
    evidence: { to: end.iteration, variables: names, numbers: { step, largestStep: largest, residual } },
  };
}

/** The rule gave up, or has nowhere to go. */
function standstill(course: Course): Sighting | undefined {
  const { tested, names, state, last } = course;
  if (!tested || course.ending !== 'stalled') return undefined;
  const failing = Object.entries(tested.criteria).filter(([, { passed }]) => !passed);
  const misses = failing.map(([name, { distance }]) => `"${name}" is ${figure(distance)}`);
  const isStill = (k: number): boolean => course.pass(k).point.every((value, j) => value === last.point[j]);
  const iteration = course.since(last.iteration, isStill);
  const pushed = names.flatMap((name, j) => (tested.residuals?.[j] ? { name, value: last.point[j] } : []));
  const isHeld = HELD.test(state.ending?.message ?? '');
  const hasArrived = pushed.length === 0;
  return {
    kind: 'forced-stop',
    iteration,
    message: sentences(
      state.ending?.message,
      !hasArrived &&
        `Since iteration ${iteration}, ${listed(pushed.map(({ name, value }) => `${name} is ${figure(value)}`))}.`,
      `${listed(misses)} from passing.`,
    ),
    remedy: isHeld
      ? 'The answer lies beyond the bounds of the iterative variables, or the residual points the wrong way. Check both.'
      : hasArrived
        ? 'No iterative variable is off its target, yet the test fails. Give the model a variable or a residual that answers to this criterion.'
        : REMEDY,
    branches: hasArrived ? [] : betterRules(course, course.first),
    evidence: {
      variables: pushed.map(({ name }) => name),
      numbers: { distance: failing[0]?.[1].distance ?? 0 },
    },
  };
}

function collapsedBounds(course: Course, motion: Motion | undefined): Sighting | undefined {
  const { tested, state } = course;
  if (!tested || course.ending === 'converged' || course.ending === 'infeasible') return undefined;
  const boundAt = (k: number): number =>
    peakOf(Array.from((course.pass(k).reestimated.stepBound ?? []) as Float64Array));
  const [largest, step] = [boundAt(course.first), boundAt(tested.iteration)];
  const isLevel =
    motion !== undefined && motion.passes.length >= 12 && rateOf(motion.distances.slice(-12)) > 0.95;
  if (course.ending !== 'stalled' && !(isLevel && step < 1e-7 * largest)) return undefined;
  const threshold = Math.max(Math.sqrt(largest * step), step);
  const iteration = course.since(tested.iteration, (k) => boundAt(k) <= threshold);
  const failing = Object.entries(tested.criteria).filter(([, { passed }]) => !passed);
  const places = failing.flatMap(([, { worst }]) => worst ?? []);
  const misses = failing.map(
    ([name, { distance, worst }]) =>
      `"${name}" is ${figure(distance)} from passing${worst ? ` at ${worst}` : ''}`,
  );
  return {
    kind: 'forced-stop',
    iteration,
    message: sentences(
      step < largest
        ? `The widest step bound has shrunk ${fromTo(largest, step)}, and has been small since iteration ${iteration}, while ${listed(misses)}.`
        : `No step gains anything, while ${listed(misses)}.`,
      course.ending === 'stalled' && state.ending?.message,
    ),
    remedy:
      'The linearisation misleads even over tiny steps, as it does at a kink or where the model is badly scaled. Come at the point afresh, or smooth the model there.',
    branches: betterRules(course, iteration - 1),
    evidence: {
      variables: places.filter((name) => course.names.includes(name)),
      rows: places.filter((name) => !course.names.includes(name)),
      numbers: { step, largestStep: largest, distance: failing[0]?.[1].distance ?? 0 },
    },
  };
}

export const forcedStop: Detector = (course, motion) =>
  course.isAlgebraic
    ? collapsedBounds(course, motion)
    : (shrunkenMoves(course, motion) ?? standstill(course));
