import { barrierWork } from '../barrier/kkt-structure.ts';
import { recallBarrier } from '../barrier/memory.ts';
import { inNaturalUnits, over, times } from '../barrier/natural-units.ts';
import { startBarrier } from '../barrier/start.ts';
import { type BarrierMove, barrierDuals, barrierStep } from '../barrier/step.ts';
import type { Formulation } from '../formulation.ts';
import { initialMemory } from '../initial-memory.ts';
import { evaluateIterate, type Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import type { Move } from '../move.ts';
import type { Position } from '../position.ts';
import { firstOrderResidual } from '../termination/residuals.ts';
import { type DirectPhase, notTested } from './phase.ts';

/** Whether the model has so many non-linear variables that an LP would say little for its cost. */
export function suitsBarrier(formulation: Formulation): boolean {
  const { use, fewestVariables } = formulation.options.barrier;
  const count = formulation.nonlinearVariables.length;
  const isWanted = use === 'automatic' ? count >= fewestVariables : use === 'always' && count > 0;
  return isWanted && barrierWork(inNaturalUnits(formulation)) < Infinity;
}

function inOwnUnits({ formulation, iterate }: Position, { point }: Iterate): Iterate {
  return evaluateIterate(formulation, times(point, formulation.magnitudes.variables)) ?? iterate;
}

function handOver({ formulation }: Position, iterate: Iterate, cause: string): Move {
  const reason = `${cause}, so the safeguarded phase takes over`;
  return { iterate, memory: initialMemory(formulation, iterate), reason };
}

function moveTo(position: Position, { iterate: natural, memory: barrier, reason }: BarrierMove): Move {
  const iterate = inOwnUnits(position, natural);
  return { iterate, memory: { ...position.memory, checksum: checksumOf(iterate.point), barrier }, reason };
}

function begin(position: Position, natural: Formulation, point: Float64Array): Move {
  const start = startBarrier(natural, point);
  return start
    ? moveTo(position, { ...start, reason: 'the point is pushed inside its bounds' })
    : handOver(position, position.iterate, 'the model has no value inside its bounds');
}

/** Interior-point steps, with no LP, until the test passes or they can do no more. */
export const barrier: DirectPhase = {
  conclude(position) {
    const { formulation, iterate, memory } = position;
    const natural = inNaturalUnits(formulation);
    const point = over(iterate.point, formulation.magnitudes.variables);
    const here = memory.barrier && evaluateIterate(natural, point);
    const own = here && recallBarrier(memory.barrier, natural, here);
    if (!own) return { ...notTested(position), next: () => begin(position, natural, point) };
    const duals = over(barrierDuals(natural, own), formulation.magnitudes.rows);
    return {
      duals,
      stationarity: firstOrderResidual(formulation, iterate, duals, memory.objectiveUnit),
      next() {
        const step = barrierStep(natural, here, own);
        return 'givesUp' in step
          ? handOver(position, inOwnUnits(position, step.iterate), step.givesUp)
          : moveTo(position, step);
      },
    };
  },
};
