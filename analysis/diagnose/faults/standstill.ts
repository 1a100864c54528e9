import { listed } from '../../../model/wording.ts';
import { betterRules } from '../remedies.ts';
import type { Detector } from '../sighting.ts';
import { figure, sentences } from '../wording.ts';

/** A forced stop in a step model whose rule gave up, or has nowhere to go. */
export const standstill: Detector = (course) => {
  const { tested, names, state, last } = course;
  if (!tested || course.ending !== 'stalled') return undefined;
  const failing = Object.entries(tested.criteria).filter(([, { passed }]) => !passed);
  if (failing.length === 0 && !course.kind.runner) return undefined;
  const misses = failing.map(([name, { distance }]) => `"${name}" is ${figure(distance)}`);
  const isStill = (k: number): boolean => course.pass(k).point.every((value, j) => value === last.point[j]);
  const iteration = course.since(last.iteration, isStill);
  const pushed = names.flatMap((name, j) => (tested.residuals?.[j] ? { name, value: last.point[j] } : []));
  const isHeld = /held at a bound/.test(state.ending?.message ?? '');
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
        : 'Another rule may find a way on. If the residual jumps, no value may pass the test.',
    branches: hasArrived ? [] : betterRules(course, course.first),
    evidence: {
      variables: pushed.map(({ name }) => name),
      numbers: { distance: failing[0]?.[1].distance ?? 0 },
    },
  };
};
