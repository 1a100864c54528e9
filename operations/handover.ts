import type { Engine } from '../machine/decide.ts';
import type { Handover } from '../machine/events.ts';
import { ruleTakesEveryStep } from '../machine/kinds.ts';
import { packageChanges, restartsRule, revisionChanges } from '../machine/software.ts';
import type { Phase, RunState } from '../machine/state.ts';
import { identical } from '../model/values.ts';
import { softwareOf } from './equip.ts';

const BETWEEN_ITERATIONS: readonly Phase[] = ['load', 'initialise', 'reestimate'];

/** How `engine` takes over from `state`. `formerRule` is today's revision of the rule that a branch replaces. */
export function handoverOf(state: RunState, engine: Engine, formerRule = engine.rule): Handover {
  const { program, solver, reader, packages } = engine;
  const changes = [
    ...revisionChanges(state, { rule: formerRule, solver, reader }),
    ...packageChanges(state, packages),
  ];
  const handover = { ...softwareOf(engine), changes: changes.length > 0 ? changes : undefined };
  const makesLps =
    changes.some(({ part }) => part === 'reader') ||
    (changes.some(restartsRule) && ruleTakesEveryStep(state.model));
  if (!makesLps) return handover;
  // One revision cannot be trusted to read the LP that another has made.
  const retake = BETWEEN_ITERATIONS.includes(state.phase) ? undefined : true;
  const labels = state.phase === 'load' ? state.labels : program.labels(state.data);
  return { ...handover, retake, labels: identical(labels, state.labels) ? undefined : labels };
}
