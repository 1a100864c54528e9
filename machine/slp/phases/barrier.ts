import { barrierWork } from '../barrier/kkt-structure.ts';
import { recallBarrier } from '../barrier/memory.ts';
import { startBarrier } from '../barrier/start.ts';
import { type BarrierMove, barrierDuals, barrierStep } from '../barrier/step.ts';
import type { Formulation } from '../formulation.ts';
import { initialMemory } from '../initial-memory.ts';
import type { Iterate } from '../iterate.ts';
import type { Move } from '../move.ts';
import type { Position } from '../position.ts';
import { firstOrderResidual } from '../termination/residuals.ts';
import { type DirectPhase, notTested } from './phase.ts';

/** Whether the model is large and far from linear, so that an LP would say little for its cost. */
export function suitsBarrier(formulation: Formulation): boolean {
  const { use, fewestVariables } = formulation.options.barrier;
  const count = formulation.nonlinearVariables.length;
  const isWanted = use === 'automatic' ? count >= fewestVariables : use === 'always' && count > 0;
  return isWanted && barrierWork(formulation) < Infinity;
}

function handOver({ formulation }: Position, iterate: Iterate, cause: string): Move {
  const reason = `${cause}, so the safeguarded phase takes over`;
  return { iterate, memory: initialMemory(formulation, iterate), reason };
}

function moveTo({ memory }: Position, { iterate, memory: barrier, reason }: BarrierMove): Move {
  return { iterate, memory: { ...memory, checksum: barrier.checksum, barrier }, reason };
}

/** Interior-point steps, with no LP, until the test passes or they can do no more. */
export const barrier: DirectPhase = {
  conclude(position) {
    const { formulation, iterate, memory } = position;
    const own = recallBarrier(memory.barrier, formulation, iterate);
    if (!own) {
      const next = (): Move => {
        const start = startBarrier(formulation, iterate.point);
        return start
          ? moveTo(position, { ...start, reason: 'the point is pushed inside its bounds' })
          : handOver(position, iterate, 'the model has no value inside its bounds');
      };
      return { ...notTested(position), next };
    }
    const duals = barrierDuals(formulation, own);
    return {
      duals,
      stationarity: firstOrderResidual(formulation, iterate, duals, memory.objectiveUnit),
      next() {
        const step = barrierStep(formulation, iterate, own);
        return 'givesUp' in step ? handOver(position, step.iterate, step.givesUp) : moveTo(position, step);
      },
    };
  },
};
