import { addMultiple, dot } from './vectors.ts';

/** A constant plus multiples of unknowns. */
export interface Sum {
  readonly offset: number;
  readonly terms: readonly (readonly [unknown: number, weight: number])[];
}

/** The table of the method's options gives the reason for each. */
export type FitOptions = Readonly<Record<'rounds' | 'iterations' | 'outlier' | 'prior', number>>;

/** Brings many sums near zero at once, by iteratively reweighted least squares with Huber's loss. */
export class RobustFit {
  private readonly starts = [0];
  private readonly unknowns: number[] = [];
  private readonly coefficients: number[] = [];
  private readonly offsets: number[] = [];
  private readonly weights: number[] = [];

  constructor(private count: number) {}

  newUnknown(): number {
    return this.count++;
  }

  /** A sum that is not finite says nothing, and is left out. */
  add({ offset, terms }: Sum, weight: number): void {
    if (!Number.isFinite(offset) || terms.length === 0) return;
    for (const [unknown, coefficient] of terms) {
      this.unknowns.push(unknown);
      this.coefficients.push(coefficient);
    }
    this.starts.push(this.unknowns.length);
    this.offsets.push(offset);
    this.weights.push(weight);
  }

  /** Gives the value of any sum at the best fit. An unknown that nothing decides is zero. */
  solve(options: FitOptions): (sum: Sum) => number {
    const values = new Float64Array(this.count);
    let { weights } = this;
    for (let round = 0; round < options.rounds; round++) {
      this.leastSquares(values, weights, options);
      weights = this.weights.map(
        (weight, k) =>
          weight * Math.min(1, options.outlier / Math.abs(this.offsets[k] + this.product(k, values))),
      );
    }
    return ({ offset, terms }) =>
      terms.reduce((sum, [unknown, weight]) => sum + weight * values[unknown], offset);
  }

  private product(k: number, values: Float64Array): number {
    const { starts, unknowns, coefficients } = this;
    let sum = 0;
    for (let e = starts[k]; e < starts[k + 1]; e++) sum += coefficients[e] * values[unknowns[e]];
    return sum;
  }

  /** The gradient of the weighted squares at `values`, with the offsets counted `offsetShare` times. */
  private gradient(
    values: Float64Array,
    weights: readonly number[],
    prior: number,
    offsetShare: number,
  ): Float64Array {
    const { starts, unknowns, coefficients, offsets } = this;
    const gradient = new Float64Array(values.length);
    addMultiple(gradient, prior, values);
    for (let k = 0; k < weights.length; k++) {
      const pull = weights[k] * (offsetShare * offsets[k] + this.product(k, values));
      for (let e = starts[k]; e < starts[k + 1]; e++) gradient[unknowns[e]] += pull * coefficients[e];
    }
    return gradient;
  }

  /** Conjugate gradients on the normal equations, with their diagonal as the preconditioner. */
  private leastSquares(
    values: Float64Array,
    weights: readonly number[],
    { iterations, prior }: FitOptions,
  ): void {
    const { starts, unknowns, coefficients } = this;
    const diagonal = new Float64Array(values.length).fill(prior);
    for (let k = 0; k < weights.length; k++)
      for (let e = starts[k]; e < starts[k + 1]; e++)
        diagonal[unknowns[e]] += weights[k] * coefficients[e] ** 2;
    const gradient = this.gradient(values, weights, prior, 1);
    const direction = new Float64Array(values.length);
    for (let k = 0, last = Infinity; k < iterations; k++) {
      let size = 0;
      for (let j = 0; j < values.length; j++) size += gradient[j] ** 2 / diagonal[j];
      if (!(size > prior)) return;
      for (let j = 0; j < values.length; j++)
        direction[j] = (size / last) * direction[j] - gradient[j] / diagonal[j];
      const change = this.gradient(direction, weights, prior, 0);
      const length = size / dot(direction, change);
      addMultiple(values, length, direction);
      addMultiple(gradient, length, change);
      last = size;
    }
  }
}
