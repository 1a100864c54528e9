import type { Problem } from '../../model/algebraic/problem.ts';
import { InputError } from '../../model/errors.ts';

/** A problem, with what the loop needs to know of it that no point changes. */
export interface Layout {
  /** What the loop solves: `stated`, then any auxiliary variables and rows that stand for its kinks. */
  readonly problem: Problem;
  readonly stated: Problem;
  /** Times this, the objective is to be minimised. */
  readonly sign: 1 | -1;
  /** The variables that occur non-linearly. Only they have step bounds. */
  readonly curved: Int32Array;
  readonly curvedRows: Int32Array;
}

export function layoutOf(stated: Problem): Layout {
  refuseIntegers(stated);
  const problem = stated.lifted?.() ?? stated;
  return {
    problem,
    stated,
    sign: problem.sense === 'min' ? 1 : -1,
    curved: marked(problem.nonlinearVariable),
    curvedRows: marked(problem.nonlinearRow),
  };
}

/** A point without its auxiliaries, which are worked out afresh from the rest. */
export function statedPart({ problem, stated }: Layout, point: Float64Array): Float64Array {
  return problem === stated ? point : point.slice(0, stated.variableNames.length);
}

export function marked(flags: Uint8Array): Int32Array {
  const indices: number[] = [];
  for (let i = 0; i < flags.length; i++) if (flags[i]) indices.push(i);
  return Int32Array.from(indices);
}

function refuseIntegers({ integer, variableNames }: Problem): void {
  const whole = marked(integer);
  if (whole.length === 0) return;
  const others = whole.length > 1 ? ` (and ${whole.length - 1} more)` : '';
  throw new InputError(
    `The variable "${variableNames[whole[0]]}"${others} is integer, and the rules for algebraic models handle ` +
      'continuous variables only. Fix it or make it continuous, or state the model step by step, where an LP ' +
      'may have integer columns.',
  );
}
