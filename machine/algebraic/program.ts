import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import type { Equipment, Program } from '../program.ts';

export function algebraicProgram(_model: AlgebraicModel, _equipment: Equipment): Program {
  throw new Error('The algebraic loop is not built yet.');
}
