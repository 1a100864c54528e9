import type { Problem } from '../../model/algebraic/problem.ts';
import { InputError } from '../../model/errors.ts';
import type { Options } from './options.ts';

/** A problem as the method takes it, with all that no iterate changes. */
export interface Formulation {
  /** What the loop solves: `stated`, then any auxiliary variables and rows that stand for its kinks. */
  readonly problem: Problem;
  readonly stated: Problem;
  readonly options: Options;
  /** Times this, the objective is to be minimised. */
  readonly sign: 1 | -1;
  /** Only these have step bounds. */
  readonly nonlinearVariables: Int32Array;
  readonly nonlinearRows: Int32Array;
}

export function formulate(stated: Problem, options: Options): Formulation {
  refuseIntegers(stated);
  const problem = stated.lifted?.() ?? stated;
  return {
    problem,
    stated,
    options,
    sign: problem.sense === 'min' ? 1 : -1,
    nonlinearVariables: marked(problem.nonlinearVariable),
    nonlinearRows: marked(problem.nonlinearRow),
  };
}

/** A point without its auxiliaries, which are worked out afresh from the rest. */
export function statedPart({ problem, stated }: Formulation, point: Float64Array): Float64Array {
  return problem === stated ? point : point.slice(0, stated.variableNames.length);
}

function marked(flags: Uint8Array): Int32Array {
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
