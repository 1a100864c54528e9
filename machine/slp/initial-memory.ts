import type { Formulation } from './formulation.ts';
import type { Iterate } from './iterate.ts';
import { checksumOf, type Memory } from './memory.ts';
import { initialPenalty } from './penalty/update.ts';
import { radiusUpdate } from './radius/variants.ts';
import { objectiveSpan, weighRows } from './scaling.ts';

/** What the method knows at a point where it has no past. */
export function initialMemory(formulation: Formulation, iterate: Iterate): Memory {
  const { options, nonlinearVariables } = formulation;
  const span = objectiveSpan(formulation, iterate) || 1;
  return {
    phase: 'safeguarded',
    checksum: checksumOf(iterate.point),
    radius: options.radius.initial,
    lpShare: 1,
    shape: radiusUpdate(options).initialShape(formulation, iterate),
    heading: new Float64Array(nonlinearVariables.length),
    penalty: initialPenalty(options, span, iterate.rows.length),
    rowWeights: weighRows(formulation, iterate),
    objectiveUnit: Math.min(1, span),
    restarts: 0,
    restorations: 0,
    idle: 0,
    plateauMoves: 0,
    unsolved: 0,
  };
}
