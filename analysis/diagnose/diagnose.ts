import { History } from '../../machine/history.ts';
import { kindOf } from '../../machine/kinds.ts';
import type { RuleFamily } from '../../machine/rules/rule.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { Course } from './course.ts';
import { algebraic } from './families/algebraic.ts';
import { steps } from './families/steps.ts';
import type { Diagnosis } from './finding.ts';
import { motionOf } from './motion.ts';
import { findingOf } from './report.ts';
import type { Family, Sighting } from './sighting.ts';

/** A run that has converged is faulted for how it moved only if it took this many iterations. */
const SLOW = 100;

const FAMILIES: Record<RuleFamily, Family> = { steps, algebraic };

/** Names the faults of a run from its log, the likely root cause first. It runs none of the model's code. */
export async function diagnose(log: Log, run: string): Promise<Diagnosis> {
  const history = History.of(storeOf(log), run);
  const family = FAMILIES[kindOf(history.summary).family];
  const course = new Course(history, family);
  const { iteration, settings } = course.state;
  const isSlow = iteration - course.first >= SLOW && settings.rule.name !== family.fastestRule;
  const motion = course.ending !== 'converged' || isSlow ? motionOf(course) : undefined;
  const sightings: Sighting[] = [];
  for (const detector of family.detectors(course)) {
    const sighting = await detector(course, motion);
    if (sighting) sightings.push(sighting);
  }
  sightings.sort((a, b) => Number(b.isCause ?? false) - Number(a.isCause ?? false));
  return { run, status: history.status, findings: sightings.map((sighting) => findingOf(course, sighting)) };
}
