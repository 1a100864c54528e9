import type { DataShapes } from '../data/shapes.ts';
import { DEFAULT_FIELDS, type ModelDefaults } from '../define-model.ts';
import { InputError, unknownName } from '../errors.ts';
import type { Data } from '../values.ts';
import { type ProblemBuilder, ProblemDraft } from './builder.ts';
import type { AlgebraicModel, Problem } from './problem.ts';

/** A model stated as variables, an objective and constraints. */
export interface ProblemStatement<D> extends ModelDefaults {
  /** Fixed data, with the values to use when `--data` and `--set` give none. */
  readonly data?: D;
  /** What data files must hold, where the default values alone do not say. */
  readonly shapes?: DataShapes;
  /** Declares the problem. It must give the same problem for the same data. */
  readonly formulate: (context: { readonly data: D }, problem: ProblemBuilder) => void;
}

const PARTS = ['formulate', 'data', 'shapes', ...DEFAULT_FIELDS];

/** States a model algebraically. Relinear finds its linear parts and linearises the rest. */
export function defineProblem<D extends Data = Record<never, never>>(
  statement: ProblemStatement<D>,
): AlgebraicModel {
  for (const key of Object.keys(statement)) {
    if (!PARTS.includes(key)) throw new InputError(unknownName('part of a problem named', key, PARTS));
  }
  const { formulate, ...defaults } = statement;
  if (typeof formulate !== 'function') throw new InputError('The problem needs a "formulate" function.');

  function compile(data: Data): Problem {
    const draft = new ProblemDraft();
    const result: unknown = formulate({ data: data as D }, draft.builder);
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new InputError('"formulate" cannot be async. Bring what it waits for in as data.');
    }
    return draft.finish();
  }
  return { kind: 'algebraic', definition: { ...defaults, compile } };
}
