import type { AlgebraicModel } from '../algebraic/problem.ts';
import type { NlNames } from './names.ts';
import { readNl } from './read.ts';

/** A `.nl` file as a model. It is read at once, so that a fault in it shows before a run is recorded. */
export function nlModel(contents: string | Uint8Array, file: string, names?: NlNames): AlgebraicModel {
  const problem = readNl(contents, file, names);
  return { kind: 'algebraic', definition: { compile: () => problem } };
}
