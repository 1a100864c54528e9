import type { Course } from '../course.ts';
import { basisFlip } from '../faults/basis-flip.ts';
import { creep } from '../faults/creep.ts';
import { cycle } from '../faults/cycle.ts';
import { divergence } from '../faults/divergence.ts';
import { earlyStop } from '../faults/early-stop.ts';
import { byReads, evaluation } from '../faults/evaluation.ts';
import { forcedStop } from '../faults/forced-stop.ts';
import { infeasible } from '../faults/infeasible.ts';
import { oscillation } from '../faults/oscillation.ts';
import { overshoot } from '../faults/overshoot.ts';
import { scaling } from '../faults/scaling.ts';
import { standstill } from '../faults/standstill.ts';
import { tiedAnswers } from '../faults/tied-answers.ts';
import { unbounded } from '../faults/unbounded.ts';
import { blindLp, deafTest } from '../faults/zero-gradient.ts';
import type { Suggestion } from '../finding.ts';
import type { Pass } from '../pass.ts';
import { byRule, damping, hasTargets, settingOf } from '../remedies.ts';
import { type Family, firstOf } from '../sighting.ts';

/** Rules that learn from their own moves, and so get past most faults of a rule that does not. */
function betterRules(course: Course, at: number): Suggestion[] {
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

function shorterMoves(course: Course, good: Pass): Suggestion[] {
  const { last } = course;
  const at = good.iteration;
  const set = settingOf(course, last, (value, j) => (value + good.point[j]) / 2);
  const halfway = set ? [{ description: 'Move only half as far', options: { at, set } }] : [];
  const rules = [...betterRules(course, at).slice(0, 2), ...damping(course, at, 0.2)];
  // A value that a branch set would be laid over any rule's move.
  const isSet = Object.keys(course.history.stateAfter(at).pending?.iterative ?? {}).length > 0;
  const back = settingOf(course, last, (_, j) => good.point[j]);
  const undone = back ? [{ description: 'Go back to the values before', options: { at, set: back } }] : [];
  return isSet ? [...undone, ...halfway] : [...rules, ...halfway];
}

/** Rules that move the iterative variables by their residuals or targets. */
export const steps: Family = {
  fewestPasses: 3,
  leastSize: 0,
  hasRelativeDistances: true,
  followsResiduals: true,
  betterRules,
  shorterMoves,
  detectors: () => [
    firstOf(divergence, forcedStop, standstill, cycle, oscillation, creep),
    evaluation(byReads),
    infeasible,
    unbounded,
    earlyStop,
    overshoot,
    firstOf(blindLp, deafTest),
    firstOf(basisFlip, tiedAnswers),
    scaling,
  ],
};
