import { differentiateLocally } from './local-derivatives.ts';
import { applyOperator, hasKink, Op } from './operators.ts';
import type { Tape } from './tape.ts';

/** The two sides of a kink meet where they differ by this share of their size, or by this much below 1. */
const TIE = 1e-6;

/** A tape's values and local derivatives at one point, kept until the point moves. */
export class TapePlayer {
  readonly tape: Tape;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  private evaluated = false;
  private differentiated = false;

  constructor(tape: Tape) {
    this.tape = tape;
    this.values = tape.parameters.slice();
    this.slopes = tape.weights.slice();
    this.curvatures = new Float64Array(3 * tape.ops.length);
  }

  evaluate(point: Float64Array): void {
    const { values, tape } = this;
    const { variables } = tape;
    let moved = !this.evaluated;
    for (let slot = 0; slot < variables.length; slot++) {
      // Adding 0 turns -0 into 0, so that points which compare equal give equal results.
      const value = point[variables[slot]] + 0;
      if (values[slot] !== value) moved = true;
      values[slot] = value;
    }
    if (!moved) return;
    playForward(tape, values);
    this.evaluated = true;
    this.differentiated = false;
  }

  differentiate(point: Float64Array): void {
    this.evaluate(point);
    if (!this.differentiated) differentiateLocally(this.tape, this.values, this.slopes, this.curvatures);
    this.differentiated = true;
  }

  isOnKink(point: Float64Array): boolean {
    this.evaluate(point);
    const { values } = this;
    const { ops, starts, operands } = this.tape;
    return ops.some((op, slot) => {
      // The kink of an `if` is that of the comparison in it.
      if (!hasKink(op) || op === Op.If) return false;
      const a = values[operands[starts[slot]]];
      const b = op === Op.Abs ? 0 : values[operands[starts[slot] + 1]];
      return Math.abs(a - b) <= TIE * Math.max(1, Math.abs(a));
    });
  }

  /** Overwrites `adjoints` with the slopes of `objectiveWeight·f + rowWeights·c` in each slot. */
  findAdjoints(objectiveWeight: number, rowWeights: Float64Array, adjoints: Float64Array): void {
    const { outputs, firstOperation } = this.tape;
    adjoints.fill(0);
    for (let f = 0; f < outputs.length; f++) {
      if (outputs[f] >= 0) adjoints[outputs[f]] += f === outputs.length - 1 ? objectiveWeight : rowWeights[f];
    }
    for (let slot = adjoints.length - 1; slot >= firstOperation; slot--) this.passDown(slot, adjoints);
  }

  /**
   * One step of a reverse sweep: adds a slot's adjoint, times its slopes, to those of its operands.
   * A zero on either side passes nothing on, so an untaken branch cannot spread its NaN, and x·√x has a
   * slope at 0.
   */
  passDown(slot: number, adjoints: Float64Array): void {
    const adjoint = adjoints[slot];
    if (adjoint === 0) return;
    const { slopes } = this;
    const { starts, operands } = this.tape;
    for (let e = starts[slot], end = starts[slot + 1]; e < end; e++) {
      const slope = slopes[e];
      if (slope !== 0) adjoints[operands[e]] += adjoint * slope;
    }
  }
}

function playForward(
  { firstOperation, ops, parameters, starts, operands, weights }: Tape,
  values: Float64Array,
): void {
  for (let slot = firstOperation; slot < ops.length; slot++) {
    const op: Op = ops[slot];
    const first = starts[slot];
    const end = starts[slot + 1];
    const a = values[operands[first]];
    let value = parameters[slot];
    if (op === Op.Sum) for (let e = first; e < end; e++) value += weights[e] * values[operands[e]];
    else if (op === Op.Multiply) value = a * values[operands[first + 1]];
    else if (op === Op.Square) value = a * a;
    else if (op === Op.If) value = Number.isNaN(a) ? a : values[operands[first + (a !== 0 ? 1 : 2)]];
    else value = applyOperator(op, a, values[operands[end - 1]], value);
    // An infinity becomes NaN here. Otherwise exp(−1/x) would pass as defined at 0.
    values[slot] = value + (value - value);
  }
}
