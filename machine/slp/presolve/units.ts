import { Op } from '../../../model/algebraic/operators.ts';
import type { Problem } from '../../../model/algebraic/problem.ts';
import { RobustFit, type Sum } from '../../linalg/robust-fit.ts';
import type { Options } from '../options.ts';

/** A power of two for each variable and each row. */
export interface Units {
  readonly variables: Float64Array;
  readonly rows: Float64Array;
}

const constant = (offset: number): Sum => ({ offset, terms: [] });
const unknown = (index: number): Sum => ({ offset: 0, terms: [[index, 1]] });
const logOf = (value: number): number => Math.log2(Math.abs(value));
const isInformative = (value: number): boolean => Number.isFinite(logOf(value));
const shifted = ({ offset, terms }: Sum, factor: number): Sum => ({ offset: offset + logOf(factor), terms });

function combined(a: Sum, p: number, b = constant(0), q = 0): Sum {
  const times = ({ terms }: Sum, factor: number) =>
    terms.map(([index, weight]) => [index, factor * weight] as const);
  return { offset: p * a.offset + q * b.offset, terms: [...times(a, p), ...times(b, q)] };
}

/** Each magnitude is the logarithm of a typical value, as a sum over the unknown ones. */
class DimensionalAnalysis {
  readonly fit: RobustFit;

  constructor(
    variableCount: number,
    private readonly options: Options['units'],
  ) {
    this.fit = new RobustFit(variableCount);
  }

  expect(a: Sum, b: Sum, weight = 1): void {
    this.fit.add(combined(a, 1, b, -1), weight);
  }

  /** Terms that are added or compared are alike in magnitude. */
  alike(terms: readonly Sum[], constants: readonly number[] = []): Sum {
    const known = terms.filter(({ offset }) => Number.isFinite(offset));
    const all = [...known, ...constants.filter(isInformative).map((value) => constant(logOf(value)))];
    if (all.length <= 1) return all[0] ?? constant(0);
    const common = unknown(this.fit.newUnknown());
    for (const term of all) this.expect(term, common);
    return common;
  }

  ofOperation(op: Op, operands: readonly Sum[], parameter: number): Sum {
    const [a, b] = operands;
    if (op === Op.Multiply || op === Op.Divide)
      return this.short(combined(a, 1, b, op === Op.Divide ? -1 : 1));
    if (op === Op.Square || op === Op.Sqrt) return combined(a, op === Op.Square ? 2 : 0.5);
    if (op === Op.PowerOf) return combined(a, parameter);
    if (op === Op.Abs || op === Op.Min || op === Op.Max) return this.alike(operands);
    if (op === Op.If) return this.alike(operands.slice(1));
    if (op === Op.Atan2 || op === Op.Less || op === Op.LessOrEqual || op === Op.Equal) this.alike(operands);
    // The argument of an exponential, a sine or the like is a pure number.
    else for (const operand of operands) this.expect(operand, constant(0), this.options.hintWeight);
    return constant(0);
  }

  /** Keeps a long product from being spelt out in every sum above it. */
  private short(magnitude: Sum): Sum {
    if (magnitude.terms.length <= this.options.longestProduct) return magnitude;
    const whole = unknown(this.fit.newUnknown());
    this.expect(magnitude, whole);
    return whole;
  }
}

/**
 * Curtis and Reid's (1972) scaling, taken from the matrix to the expressions so that it needs no point.
 * Stating a variable or a row in other units changes its estimate by the same factor.
 */
export function estimateMagnitudes(problem: Problem, options: Options['units']): Units {
  const { lower, upper, start, rowLower, rowUpper } = problem;
  const { tape, linear } = problem.expressions;
  const analysis = new DimensionalAnalysis(lower.length, options);
  for (let j = 0; j < lower.length; j++) {
    const widest = Math.max(0, ...[lower[j], upper[j]].filter(Number.isFinite).map(Math.abs));
    for (const hint of [start[j], widest])
      analysis.expect(unknown(j), constant(logOf(hint)), options.hintWeight);
  }

  const slots: Sum[] = [];
  for (let slot = 0; slot < tape.ops.length; slot++) {
    const [op, parameter, first] = [tape.ops[slot], tape.parameters[slot], tape.starts[slot]];
    const operands = Array.from(
      tape.operands.subarray(first, tape.starts[slot + 1]),
      (operand) => slots[operand],
    );
    if (op === Op.Variable) slots.push(unknown(tape.variables[slot]));
    else if (op === Op.Constant) slots.push(constant(logOf(parameter)));
    else if (op !== Op.Sum) slots.push(analysis.ofOperation(op, operands, parameter));
    else
      slots.push(
        analysis.alike(
          operands.map((operand, k) => shifted(operand, tape.weights[first + k])),
          [parameter],
        ),
      );
  }
  const functions = Array.from(tape.outputs, (output, f) => {
    const terms = output < 0 ? [] : [slots[output]];
    for (let k = linear.starts[f]; k < linear.starts[f + 1]; k++)
      terms.push(shifted(unknown(linear.variables[k]), linear.coefficients[k]));
    const limits =
      f < rowLower.length ? [rowLower[f], rowUpper[f]].map((limit) => limit - linear.constants[f]) : [];
    return analysis.alike(terms, limits);
  });

  const fitted = analysis.fit.solve(options);
  const unitOf = (magnitude: Sum): number => {
    const unit = 2 ** Math.round(fitted(magnitude));
    return Math.max(unit, 1 / unit) < options.extreme ? unit : 1;
  };
  return {
    variables: lower.map((_, j) => unitOf(unknown(j))),
    rows: rowLower.map((_, i) => unitOf(functions[i])),
  };
}

/**
 * The user's own units, but for those that are far from the magnitudes. If many are, the user's units are
 * no guide at all.
 */
export function unitsFrom(magnitudes: Units, { ordinary, mostUnusual }: Options['units']): Units {
  const isUnusual = (magnitude: number): boolean => Math.max(magnitude, 1 / magnitude) > ordinary;
  const choose = (all: Float64Array): Float64Array =>
    all.filter(isUnusual).length > mostUnusual * all.length
      ? all
      : all.map((each) => (isUnusual(each) ? each : 1));
  return { variables: choose(magnitudes.variables), rows: choose(magnitudes.rows) };
}
