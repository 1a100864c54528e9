import type { SparseHessian } from '../../../model/algebraic/problem.ts';
import { SparseLdl } from '../../linalg/sparse-ldl.ts';
import { analyseLdl } from '../../linalg/symbolic-ldl.ts';
import type { Formulation } from '../formulation.ts';
import { layoutOf, perFormulation, placesOf } from './layout.ts';

/**
 * The matrix of the Newton equations, with the slacks eliminated: the layout's variables, then its rows.
 * Off the diagonal it has the Jacobian's entries, then the Hessian's.
 */
export interface KktStructure {
  readonly hessian: SparseHessian;
  /** For each variable, the Hessian's entry on its diagonal, or -1. */
  readonly diagonalEntries: Int32Array;
  /** The Hessian's other entries, where both variables can move. */
  readonly crossEntries: Int32Array;
  /** Work space: it holds the factors of whichever matrix came last. */
  readonly factors: SparseLdl;
}

/** Undefined if the Hessian or the factors would be too dense. */
export const kktStructureOf = perFormulation((formulation): KktStructure | undefined => {
  const { problem, options } = formulation;
  const hessian = problem.sparseHessian(options.barrier.mostProducts);
  if (!hessian) return undefined;
  const layout = layoutOf(formulation);
  const first = layout.variables.length;
  const places = placesOf(layout.variables, problem.lower.length);
  const diagonalEntries = new Int32Array(first).fill(-1);
  const crossEntries: number[] = [];
  const rows = Array.from(layout.entryRows.map((i) => first + i));
  const columns = Array.from(layout.entryColumns);
  for (let e = 0; e < hessian.rows.length; e++) {
    const row = places[hessian.rows[e]];
    const column = places[hessian.columns[e]];
    if (row < 0 || column < 0) continue;
    if (row === column) diagonalEntries[row] = e;
    else {
      crossEntries.push(e);
      rows.push(row);
      columns.push(column);
    }
  }
  const size = first + layout.rows.length;
  const pattern = { size, rows: new Int32Array(rows), columns: new Int32Array(columns) };
  const symbolic = analyseLdl(pattern, options.barrier);
  if (!symbolic) return undefined;
  const factors = new SparseLdl(symbolic);
  return { hessian, diagonalEntries, crossEntries: new Int32Array(crossEntries), factors };
});

/** The flops of one factorisation, or Infinity for a model that is too dense for this phase. */
export function barrierWork(formulation: Formulation): number {
  return kktStructureOf(formulation)?.factors.symbolic.flops ?? Infinity;
}
