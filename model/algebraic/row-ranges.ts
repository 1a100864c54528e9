import { EVERYTHING, hull, type Interval, intersect, operandRanges, rangeOf } from './intervals.ts';
import { Op } from './operators.ts';
import type { Expressions } from './problem.ts';
import { reacher } from './reach.ts';

/** Each result is widened by this share of its terms, which is far more than rounding can have taken off. */
const ROUNDING = 1e-13;

const widened = ([lower, upper]: Interval): Interval => [
  lower - ROUNDING * Math.abs(lower) || lower,
  upper + ROUNDING * Math.abs(upper) || upper,
];

const scaled = ([lower, upper]: Interval, factor: number): Interval =>
  factor > 0 ? [factor * lower, factor * upper] : [factor * upper, factor * lower];

/** A constant plus terms, some of which may have no end. */
class IntervalSum {
  private readonly finite: [number, number];
  private readonly infinite = [0, 0];
  private readonly magnitude: [number, number];

  constructor(
    constant: number,
    private readonly terms: readonly Interval[],
  ) {
    this.finite = [constant, constant];
    this.magnitude = [Math.abs(constant), Math.abs(constant)];
    for (const term of terms) {
      for (let side = 0; side < 2; side++) {
        if (!Number.isFinite(term[side])) this.infinite[side]++;
        else {
          this.finite[side] += term[side];
          this.magnitude[side] += Math.abs(term[side]);
        }
      }
    }
  }

  get range(): Interval {
    return [this.end(0, 0), this.end(1, 0)];
  }

  /** What the k-th term must be for the sum to lie within `total`. */
  termRange(k: number, total: Interval): Interval {
    const [lower, upper] = this.terms[k];
    return widened([total[0] - this.end(1, upper), total[1] - this.end(0, lower)]);
  }

  private end(side: 0 | 1, leftOut: number): number {
    const outward = side === 0 ? -1 : 1;
    const isCounted = Number.isFinite(leftOut);
    if (this.infinite[side] > (isCounted ? 0 : 1)) return outward * Infinity;
    return this.finite[side] - (isCounted ? leftOut : 0) + outward * ROUNDING * this.magnitude[side];
  }
}

/** Interval arithmetic up and down one row's expression: HC4-revise (Benhamou et al., 1999). */
export class RowRanges {
  private readonly ranges: Interval[];
  /** Slots that the row needs whichever way each `if` goes. Only they can be narrowed. */
  private readonly isNeeded: Uint8Array;
  private readonly slotsBelow: (root: number) => Int32Array;
  private readonly slotsOfRow: Int32Array[] = [];

  constructor(private readonly expressions: Expressions) {
    const { tape } = expressions;
    this.ranges = Array.from(tape.parameters, (value) =>
      Number.isFinite(value) ? [value, value] : EVERYTHING,
    );
    this.isNeeded = new Uint8Array(tape.ops.length);
    this.slotsBelow = reacher(tape, () => true);
  }

  /**
   * Calls `narrow` with a range for each variable of the row, outside which the row cannot be within
   * `limits`. Returns false if it cannot be within them anywhere in the box.
   */
  revise(
    row: number,
    limits: Interval,
    box: (variable: number) => Interval,
    narrow: (variable: number, range: Interval) => void,
  ): boolean {
    const { tape, linear } = this.expressions;
    const [first, end, output] = [linear.starts[row], linear.starts[row + 1], tape.outputs[row]];
    const terms: Interval[] = [];
    for (let k = first; k < end; k++) terms.push(scaled(box(linear.variables[k]), linear.coefficients[k]));
    if (output >= 0) {
      this.slotsOfRow[row] ??= this.slotsBelow(output).slice();
      this.goUp(this.slotsOfRow[row], box);
      terms.push(this.ranges[output]);
    }
    const sum = new IntervalSum(linear.constants[row], terms);
    const [least, most] = sum.range;
    if (least > limits[1] || most < limits[0]) return false;
    if (least >= limits[0] && most <= limits[1]) return true;
    for (let k = first; k < end; k++)
      narrow(linear.variables[k], scaled(sum.termRange(k - first, limits), 1 / linear.coefficients[k]));
    if (output < 0) return true;
    this.restrict(output, sum.termRange(end - first, limits));
    return this.goDown(this.slotsOfRow[row], narrow);
  }

  private goUp(slots: Int32Array, box: (variable: number) => Interval): void {
    const { ranges } = this;
    const { variables, firstOperation, ops, parameters, starts, operands } = this.expressions.tape;
    for (const slot of slots) {
      this.isNeeded[slot] = 0;
      if (slot < variables.length) ranges[slot] = box(variables[slot]);
      if (slot < firstOperation) continue;
      const [a, b] = [ranges[operands[starts[slot]]], ranges[operands[starts[slot + 1] - 1]]];
      if (ops[slot] === Op.Sum) ranges[slot] = this.sumAt(slot).range;
      else if (ops[slot] === Op.If) ranges[slot] = hull(ranges[operands[starts[slot] + 1]], b);
      else ranges[slot] = widened(rangeOf(ops[slot], a, b, parameters[slot]));
    }
  }

  private goDown(slots: Int32Array, narrow: (variable: number, range: Interval) => void): boolean {
    const { ranges } = this;
    const { variables, firstOperation, ops, parameters, starts, operands, weights } = this.expressions.tape;
    for (const slot of slots.toReversed()) {
      if (!this.isNeeded[slot]) continue;
      const [result, first, end] = [ranges[slot], starts[slot], starts[slot + 1]];
      if (result[0] > result[1]) return false;
      if (slot < variables.length) narrow(variables[slot], result);
      if (slot < firstOperation) continue;
      if (ops[slot] === Op.Sum) {
        const sum = this.sumAt(slot);
        for (let e = first; e < end; e++)
          this.restrict(operands[e], scaled(sum.termRange(e - first, result), 1 / weights[e]));
      } else {
        const [a, b] = [ranges[operands[first]], ranges[operands[end - 1]]];
        for (const [k, range] of operandRanges(ops[slot], result, a, b, parameters[slot]).entries())
          this.restrict(operands[first + k], widened(range));
      }
    }
    return true;
  }

  private sumAt(slot: number): IntervalSum {
    const { parameters, starts, operands, weights } = this.expressions.tape;
    const terms: Interval[] = [];
    for (let e = starts[slot]; e < starts[slot + 1]; e++)
      terms.push(scaled(this.ranges[operands[e]], weights[e]));
    return new IntervalSum(parameters[slot], terms);
  }

  /** An end that overflow has left undefined restricts nothing. */
  private restrict(slot: number, range: Interval): void {
    this.isNeeded[slot] = 1;
    if (!Number.isNaN(range[0]) && !Number.isNaN(range[1]))
      this.ranges[slot] = intersect(this.ranges[slot], range);
  }
}
