import { Op } from './operators.ts';
import type { SparseHessian } from './problem.ts';
import { type SlotGradients, slotGradients } from './slot-gradients.ts';
import type { Tape } from './tape.ts';
import type { TapePlayer } from './tape-player.ts';

const STRAIGHT = new Set([Op.Sum, Op.If, Op.Abs, Op.Min, Op.Max, Op.Less, Op.LessOrEqual, Op.Equal]);

/** Which of ∂²/∂a², ∂²/∂a∂b and ∂²/∂b² an operation can have. */
function curvaturesOf(op: Op, operandCount: number): readonly number[] {
  if (STRAIGHT.has(op)) return [];
  if (operandCount === 1) return [0];
  return op === Op.Multiply ? [1] : op === Op.Divide ? [1, 2] : [0, 1, 2];
}

/** One second derivative of one operation, which multiplies the gradients of the slots `a` and `b`. */
interface Term {
  readonly slot: number;
  /** Its index among the player's curvatures. */
  readonly curvature: number;
  readonly a: number;
  readonly b: number;
  readonly isMixed: boolean;
}

function listTerms({ firstOperation, ops, starts, operands }: Tape): Term[] {
  const terms: Term[] = [];
  for (let slot = firstOperation; slot < ops.length; slot++) {
    const first = operands[starts[slot]];
    const last = operands[starts[slot + 1] - 1];
    for (const k of curvaturesOf(ops[slot], starts[slot + 1] - starts[slot])) {
      const a = k === 2 ? last : first;
      terms.push({ slot, curvature: 3 * slot + k, a, b: k === 0 ? first : last, isMixed: k === 1 });
    }
  }
  return terms;
}

function countProducts(terms: readonly Term[], { starts }: SlotGradients): number {
  let count = 0;
  for (const { a, b, isMixed } of terms) {
    const length = starts[a + 1] - starts[a];
    count += length * (isMixed ? starts[b + 1] - starts[b] : (length + 1) / 2);
  }
  return count;
}

/** The lower triangle's entries, and the one that each product in turn is added to. */
function layOut(terms: readonly Term[], { starts, variables }: SlotGradients, count: number, size: number) {
  const rows: number[] = [];
  const columns: number[] = [];
  const places = new Int32Array(count);
  const rowOf = new Int32Array(count);
  const lastInColumn = new Int32Array(size).fill(-1);
  const previous = new Int32Array(count);
  let product = 0;
  for (const { a, b, isMixed } of terms) {
    for (let p = starts[a]; p < starts[a + 1]; p++) {
      for (let q = isMixed ? starts[b] : p; q < starts[b + 1]; q++) {
        const column = Math.min(variables[p], variables[q]);
        rowOf[product] = Math.max(variables[p], variables[q]);
        previous[product] = lastInColumn[column];
        lastInColumn[column] = product++;
      }
    }
  }
  const placeOfRow = new Int32Array(size).fill(-1);
  for (let column = 0; column < size; column++) {
    const first = rows.length;
    for (let k = lastInColumn[column]; k >= 0; k = previous[k]) {
      if (placeOfRow[rowOf[k]] < first) {
        placeOfRow[rowOf[k]] = rows.push(rowOf[k]) - 1;
        columns.push(column);
      }
      places[k] = placeOfRow[rowOf[k]];
    }
  }
  return { rows: new Int32Array(rows), columns: new Int32Array(columns), places };
}

/**
 * The Hessian as a sum of outer products: each operation's curvature, times its adjoint, times the
 * gradients of its operands. Undefined if that takes more than `mostProducts`, which is known before any
 * room is taken for them.
 */
export function sparseHessian(
  player: TapePlayer,
  variableCount: number,
  mostProducts: number,
): SparseHessian | undefined {
  const { tape, curvatures } = player;
  const terms = listTerms(tape);
  const wanted = new Uint8Array(tape.ops.length);
  for (const { a, b } of terms) wanted[a] = wanted[b] = 1;
  const gradients = slotGradients(tape, wanted, mostProducts);
  if (!gradients) return undefined;
  const count = countProducts(terms, gradients);
  if (count > mostProducts) return undefined;
  const { rows, columns, places } = layOut(terms, gradients, count, variableCount);
  const { starts, variables } = gradients;
  const adjoints = new Float64Array(tape.ops.length);

  function at(point: Float64Array, objectiveWeight: number, rowWeights: Float64Array): Float64Array {
    player.differentiate(point);
    player.findAdjoints(objectiveWeight, rowWeights, adjoints);
    const slopes = (gradients as SlotGradients).at(player.slopes);
    const values = new Float64Array(rows.length);
    let product = 0;
    for (const { slot, curvature, a, b, isMixed } of terms) {
      const weight = adjoints[slot] * curvatures[curvature];
      for (let p = starts[a]; p < starts[a + 1]; p++) {
        for (let q = isMixed ? starts[b] : p; q < starts[b + 1]; q++, product++) {
          const value = weight * slopes[p] * slopes[q] * (isMixed && variables[p] === variables[q] ? 2 : 1);
          if (Number.isFinite(value)) values[places[product]] += value;
        }
      }
    }
    return values;
  }

  return { rows, columns, at };
}
