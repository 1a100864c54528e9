import { History } from '../../machine/history.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { Course } from './course.ts';
import { basisFlip } from './faults/basis-flip.ts';
import { collapsedBounds } from './faults/collapsed-bounds.ts';
import { creep } from './faults/creep.ts';
import { cycle } from './faults/cycle.ts';
import { divergence } from './faults/divergence.ts';
import { earlyStop } from './faults/early-stop.ts';
import { evaluation } from './faults/evaluation.ts';
import { forcedStop } from './faults/forced-stop.ts';
import { infeasible } from './faults/infeasible.ts';
import { oscillation } from './faults/oscillation.ts';
import { overshoot } from './faults/overshoot.ts';
import { scaling } from './faults/scaling.ts';
import { standstill } from './faults/standstill.ts';
import { tiedAnswers } from './faults/tied-answers.ts';
import { unbounded } from './faults/unbounded.ts';
import { zeroGradient } from './faults/zero-gradient.ts';
import type { Diagnosis } from './finding.ts';
import { motionOf } from './motion.ts';
import { findingOf } from './report.ts';
import type { Detector, Sighting } from './sighting.ts';

/** A run that has converged is faulted for how it moved only if it took this many iterations. */
const SLOW = 100;

/** These describe the same moves in rival ways, so only the first that fits is reported. */
const firstOf =
  (...detectors: readonly Detector[]): Detector =>
  async (course, motion) => {
    for (const detector of detectors) {
      const sighting = await detector(course, motion);
      if (sighting) return sighting;
    }
    return undefined;
  };

/** Causes before their effects: how the run moved, then how it ended, then what is wrong with its LP. */
function detectorsFor({ isAlgebraic, ending }: Course): Detector[] {
  // A zigzag between fixed step bounds repeats exactly, but it is the bounds that need mending.
  const moves = isAlgebraic
    ? firstOf(divergence, collapsedBounds, oscillation, cycle, creep)
    : firstOf(divergence, forcedStop, standstill, cycle, oscillation, creep);

  // The method of an algebraic model has tried all it can before it says either of these.
  const isSettled = isAlgebraic && (ending === 'infeasible' || ending === 'unbounded');
  return [
    ...(isSettled ? [] : [moves]),
    evaluation,
    infeasible,
    unbounded,
    earlyStop,
    overshoot,
    zeroGradient,
    firstOf(basisFlip, tiedAnswers),
    scaling,
  ];
}

/** Names the faults of a run from its log, the likely root cause first. It runs none of the model's code. */
export async function diagnose(log: Log, run: string): Promise<Diagnosis> {
  const history = History.of(storeOf(log), run);
  const course = new Course(history);
  const { iteration, settings } = course.state;
  // There is no faster rule to propose in place of curvature.
  const isSlow = iteration - course.first >= SLOW && settings.rule.name !== 'curvature';
  const motion = course.ending !== 'converged' || isSlow ? motionOf(course) : undefined;
  const sightings: Sighting[] = [];
  for (const detector of detectorsFor(course)) {
    const sighting = await detector(course, motion);
    if (sighting) sightings.push(sighting);
  }
  sightings.sort((a, b) => Number(b.isCause ?? false) - Number(a.isCause ?? false));
  return { run, status: history.status, findings: sightings.map((sighting) => findingOf(course, sighting)) };
}
