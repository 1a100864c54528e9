import { ruleText } from '../../machine/rules/choice.ts';
import type { Course } from './course.ts';
import type { Track } from './motion.ts';
import type { Pass } from './pass.ts';
import type { Suggestion } from './sighting.ts';
import { rounded } from './wording.ts';

/** More values than this make a command that nobody would paste. */
const MOST_SET = 20;

export function byRule(at: number, rule: string, description: string): Suggestion {
  return { description, options: { at, rule } };
}

export const hasTargets = (course: Course): boolean => course.tested?.gaps !== undefined;

export function damping(course: Course, at: number, factor: number): Suggestion[] {
  if (!hasTargets(course) || !(factor > 0 && factor <= 1)) return [];
  const way = factor === 1 ? 'straight' : `${rounded(factor)} of the way`;
  return [byRule(at, `damped:factor=${rounded(factor)}`, `Go ${way} to the target`)];
}

/** The damping that would have landed this variable on its target, had the last move's slope held. */
export function bestDamping(course: Course, { index }: Track, [before, after]: readonly Pass[]): number {
  if (index === undefined || !hasTargets(course)) return Number.NaN;
  const change = (before.gaps?.[index] ?? 0) - (after.gaps?.[index] ?? 0);
  return (after.point[index] - before.point[index]) / change;
}

function algebraicRules({ state, earliestBranch }: Course, at: number): Suggestion[] {
  const newton = 'Add a Newton step, with step bounds that adapt';
  const solver = state.optimum && !state.optimum.basis ? { solver: 'highs' } : {};
  const curvature = (from: number, step: number, description: string): Suggestion => ({
    description,
    options: { at: from, rule: step === 1 ? 'curvature' : `curvature:step=${step}`, ...solver },
  });
  const isOwn = state.settings.rule.name === 'curvature' && !solver.solver;
  const fresh = (step: number): string => `Start the rule afresh, with step bounds of ${step} of each size`;
  const early = isOwn ? fresh(0.1) : newton;
  return [
    isOwn ? curvature(at, 0.1, fresh(0.1)) : curvature(at, 1, newton),
    curvature(earliestBranch, isOwn ? 0.1 : 1, `${early}, from the start`),
    byRule(at, 'trust-region', 'Halve the step bound of each variable that turns back'),
    curvature(state.iteration, 10, fresh(10)),
  ];
}

/** Rules that learn from their own moves, and so get past most faults of a rule that does not. */
export function betterRules(course: Course, at: number): Suggestion[] {
  if (course.isAlgebraic) return algebraicRules(course, at);
  const count = course.names.length;
  if (count === 0) return [];
  const anderson = byRule(at, 'anderson', 'Extrapolate from the last few iterations');
  const candidates = [
    ...(count > 1 && hasTargets(course) ? [anderson] : []),
    byRule(at, 'secant', 'Go to where the residual would be zero if it were linear'),
    byRule(at, 'adaptive', 'Shrink each move after a reversal, and grow it after a run'),
    ...(count === 1 ? [byRule(at, 'bisection', 'Bracket the answer, then halve the bracket')] : []),
  ];
  return candidates.filter(({ options }) => options.rule !== course.state.settings.rule.name);
}

export const isOwnRule = ({ state }: Course, rule: string): boolean =>
  [state.settings.rule.name, ruleText(state.settings.rule)].includes(rule);

/** New values for the iterative variables that `next` changes. Undefined if there are none, or too many. */
export function settingOf(
  { names }: Course,
  { point }: Pass,
  next: (value: number, index: number) => number,
): Record<string, number> | undefined {
  const changed = names.flatMap((name, j) => {
    const value = next(point[j], j);
    return value === point[j] || !Number.isFinite(value) ? [] : [[name, rounded(value, 12)] as const];
  });
  return changed.length > 0 && changed.length <= MOST_SET ? Object.fromEntries(changed) : undefined;
}

/** For an iteration that could not be finished: a shorter move into it or, with no move to shorten, a guess. */
export function retreats(course: Course, suspects: readonly string[]): Suggestion[] {
  const { last, earliestBranch } = course;
  const good = course.latest((pass) => pass.isTested, last.iteration - 1);
  if (good && good.iteration >= earliestBranch) {
    const at = good.iteration;
    if (course.isAlgebraic) return betterRules(course, at);
    const set = settingOf(course, last, (value, j) => (value + good.point[j]) / 2);
    const halfway = set ? [{ description: 'Move only half as far', options: { at, set } }] : [];
    const rules = [...betterRules(course, at).slice(0, 2), ...damping(course, at, 0.2)];
    // A value that a branch set would be laid over any rule's move.
    const isSet = Object.keys(course.history.stateAfter(at).pending?.iterative ?? {}).length > 0;
    const back = settingOf(course, last, (_, j) => good.point[j]);
    const undone = back ? [{ description: 'Go back to the values before', options: { at, set: back } }] : [];
    return isSet ? [...undone, ...halfway] : [...rules, ...halfway];
  }
  const named = new Set(suspects);
  const guess = (description: string, next: (value: number) => number): Suggestion[] => {
    const set = settingOf(course, last, (value, j) => (named.has(course.names[j]) ? next(value) : value));
    return set ? [{ description, options: { at: last.iteration, set } }] : [];
  };
  return [
    ...guess('Start away from zero', (value) => value || 1),
    ...guess('Start from a tenth of the value', (value) => value / 10),
    ...guess('Start from ten times the value', (value) => value * 10),
  ];
}
