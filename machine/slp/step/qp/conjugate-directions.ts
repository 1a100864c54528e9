import type { SparseVector } from '../../../linalg/sparse-vector.ts';
import { addMultiple } from '../../../linalg/vectors.ts';

interface Direction {
  /** A move of the superbasic columns. */
  readonly moves: number[];
  /** The Hessian times the move that this gives the non-linear columns. */
  readonly product: Float64Array;
}

/**
 * Directions that are orthonormal under the reduced Hessian: an inverse Cholesky factor of it, built
 * only as far as needed. Meeting a bound costs one direction and not all, as a restart would.
 */
export class ConjugateDirections {
  private directions: Direction[] = [];

  constructor(private readonly capacity: number) {}

  get count(): number {
    return this.directions.length;
  }

  clear(): void {
    this.directions = [];
  }

  add(moves: readonly number[], product: Float64Array, curvature: number): void {
    const scale = 1 / Math.sqrt(curvature);
    if (this.count >= this.capacity) this.directions.shift();
    const direction = { moves: moves.slice(), product: new Float64Array(product.length) };
    for (let k = 0; k < moves.length; k++) direction.moves[k] *= scale;
    addMultiple(direction.product, scale, product);
    this.directions.push(direction);
  }

  /** The Newton step within the span of the directions. */
  newtonStep(reducedGradient: readonly number[]): number[] {
    const step = reducedGradient.slice().fill(0);
    const slopeOf = productWith(reducedGradient);
    for (const { moves } of this.directions) addMultiple(step, -slopeOf(moves), moves);
    return step;
  }

  /** Makes `moves`, whose effect on the non-linear columns is `nonlinearMoves`, conjugate to every direction. */
  conjugate(moves: number[], nonlinearMoves: SparseVector): void {
    for (const known of this.directions) addMultiple(moves, -nonlinearMoves.dot(known.product), known.moves);
  }

  /** Makes room for a column that has just been freed. */
  widen(): void {
    for (const { moves } of this.directions) moves.push(0);
  }

  /**
   * Keeps the part of the span that is orthogonal to `normal`, and drops the k-th superbasic column as
   * `WorkingSet.hold` does. With no normal, it is that column which must stay still.
   */
  narrow(k: number, normal?: readonly number[]): void {
    let carrier: Direction | undefined;
    let carried = 0;
    const alongNormal = normal && this.count > 0 ? productWith(normal) : undefined;
    // Plane rotations gather all the motion along the normal into one direction, which is dropped.
    for (const direction of this.directions) {
      const along = alongNormal ? alongNormal(direction.moves) : direction.moves[k];
      if (along === 0) continue;
      if (carrier) {
        const length = Math.hypot(carried, along);
        rotate(carrier.moves, direction.moves, carried / length, along / length);
        rotate(carrier.product, direction.product, carried / length, along / length);
        carried = length;
      } else [carrier, carried] = [direction, along];
    }
    if (carrier) this.directions.splice(this.directions.indexOf(carrier), 1);
    for (const { moves } of this.directions) {
      moves[k] = moves[moves.length - 1];
      moves.pop();
    }
  }
}

/** The dot product with a vector that may be mostly zeros. */
function productWith(vector: readonly number[]): (other: readonly number[]) => number {
  const places: number[] = [];
  for (let k = 0; k < vector.length; k++) if (vector[k] !== 0) places.push(k);
  return (other) => {
    let sum = 0;
    for (let p = 0; p < places.length; p++) sum += vector[places[p]] * other[places[p]];
    return sum;
  };
}

function rotate(a: number[] | Float64Array, b: number[] | Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cosine * first + sine * b[i];
    b[i] = cosine * b[i] - sine * first;
  }
}
