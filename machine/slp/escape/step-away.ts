import { type Trial, trialIterate } from '../acceptance/merit-function.ts';
import type { Iterate } from '../iterate.ts';
import { checksumOf, type Memory } from '../memory.ts';
import { weighRows } from '../scaling.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { compareObjectives } from '../termination/stopping-test.ts';
import type { Escape } from './escape.ts';

/** Whether the objective has improved since the last step away from a stationary point. */
export function isNewLevel(subproblem: Subproblem): boolean {
  const { plateauLevel } = subproblem.memory;
  return (
    plateauLevel === undefined ||
    compareObjectives(subproblem, subproblem.iterate.objective, plateauLevel) > 0
  );
}

/** Takes a step from a stationary point, and opens the trust region, which had closed in on that point. */
export function stepAway(subproblem: Subproblem, trial: Trial, doubt: string): Escape {
  const { formulation, memory } = subproblem;
  const { narrowRadius } = subproblem.options.plateau;
  const iterate = trialIterate(subproblem, trial) as Iterate;
  const moved: Memory = {
    ...memory,
    checksum: checksumOf(iterate.point),
    radius: Math.max(memory.radius, narrowRadius),
    lpShare: Math.min(1, narrowRadius / memory.radius),
    rowWeights: weighRows(formulation, iterate, memory.rowWeights),
    multipliers: undefined,
    idle: 0,
    ...(isNewLevel(subproblem)
      ? { plateauMoves: 1, plateauLevel: subproblem.iterate.objective }
      : { plateauMoves: memory.plateauMoves + 1 }),
  };
  return { trial, move: { iterate, memory: moved, step: 'accepted', reason: `stationary, but ${doubt}` } };
}
