import { applyOperator, Op } from './operators.ts';

/** Closed, but for an end that is infinite. It is empty if `lower` is above `upper`. */
export type Interval = readonly [lower: number, upper: number];

export const EVERYTHING: Interval = [-Infinity, Infinity];
const NOT_NEGATIVE: Interval = [0, Infinity];

export const intersect = (a: Interval, b: Interval): Interval => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
export const hull = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
const hasZero = ([lower, upper]: Interval): boolean => lower <= 0 && upper >= 0;

/** An infinite end is only approached, so zero times it is zero. */
const product = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

function times([a, b]: Interval, [c, d]: Interval): Interval {
  const [ac, ad, bc, bd] = [product(a, c), product(a, d), product(b, c), product(b, d)];
  return [Math.min(ac, ad, bc, bd), Math.max(ac, ad, bc, bd)];
}

function reciprocal([lower, upper]: Interval): Interval {
  if (lower >= 0 && upper > 0) return [1 / upper, 1 / Math.abs(lower)];
  return lower < 0 && upper <= 0 ? [-1 / Math.abs(upper), 1 / lower] : EVERYTHING;
}

function magnitudes(range: Interval): Interval {
  const [lower, upper] = range.map(Math.abs);
  return [hasZero(range) ? 0 : Math.min(lower, upper), Math.max(lower, upper)];
}

/** The image of an interval under a function that only rises or only falls. */
function image([lower, upper]: Interval, monotone: (x: number) => number): Interval {
  const [a, b] = [monotone(lower), monotone(upper)];
  return a <= b ? [a, b] : b < a ? [b, a] : EVERYTHING;
}

interface Monotone {
  readonly domain: Interval;
  readonly inverse: (y: number) => number;
}

const MONOTONE: { readonly [op in Op]?: Monotone } = {
  [Op.Sqrt]: { domain: NOT_NEGATIVE, inverse: (y) => y * y },
  [Op.Exp]: { domain: EVERYTHING, inverse: Math.log },
  [Op.Log]: { domain: NOT_NEGATIVE, inverse: Math.exp },
  [Op.Log10]: { domain: NOT_NEGATIVE, inverse: (y) => 10 ** y },
  [Op.Asin]: { domain: [-1, 1], inverse: Math.sin },
  [Op.Acos]: { domain: [-1, 1], inverse: Math.cos },
  [Op.Sinh]: { domain: EVERYTHING, inverse: Math.asinh },
  [Op.Asinh]: { domain: EVERYTHING, inverse: Math.sinh },
  // These three are so flat at their ends that rounding would decide an inverse.
  [Op.Atan]: { domain: EVERYTHING, inverse: () => NaN },
  [Op.Tanh]: { domain: EVERYTHING, inverse: () => NaN },
  [Op.Atanh]: { domain: [-1, 1], inverse: Math.tanh },
};

const isEven = (p: number): boolean => p % 2 === 0;

/** Where a power only rises or only falls. Undefined if `base` has both signs and the exponent is whole. */
function oneSided(base: Interval, p: number): Interval | undefined {
  return base[0] >= 0 || !Number.isInteger(p) ? intersect(base, NOT_NEGATIVE) : undefined;
}

function powerRange(base: Interval, p: number): Interval {
  const side = isEven(p) ? magnitudes(base) : oneSided(base, p);
  if (side) return image(side, (x) => x ** p);
  return p > 0 ? image(base, (x) => x ** p) : EVERYTHING;
}

function baseRange(result: Interval, base: Interval, p: number): Interval {
  const roots = image(intersect(result, NOT_NEGATIVE), (y) => y ** (1 / p));
  if (isEven(p)) return withMagnitude(base, roots);
  if (oneSided(base, p)) return intersect(roots, NOT_NEGATIVE);
  return p > 0 ? image(result, (y) => Math.sign(y) * Math.abs(y) ** (1 / p)) : EVERYTHING;
}

function withMagnitude(operand: Interval, [least, most]: Interval): Interval {
  if (operand[0] >= 0) return [least, most];
  return operand[1] <= 0 ? [-most, -least] : [-most, most];
}

/** Holds every value that an operator of one or two operands can take on these. */
export function rangeOf(op: Op, a: Interval, b: Interval, p: number): Interval {
  const monotone = MONOTONE[op];
  if (monotone) return image(intersect(a, monotone.domain), (x) => applyOperator(op, x, x, p));
  switch (op) {
    case Op.Multiply:
      return times(a, b);
    case Op.Divide:
      return times(a, reciprocal(b));
    case Op.Square:
      return powerRange(a, 2);
    case Op.PowerOf:
      return powerRange(a, p);
    case Op.Exponential:
      return p > 0 ? image(a, (x) => p ** x) : EVERYTHING;
    case Op.Abs:
      return magnitudes(a);
    case Op.Min:
      return [Math.min(a[0], b[0]), Math.min(a[1], b[1])];
    case Op.Max:
      return [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
    case Op.Sin:
    case Op.Cos:
      return [-1, 1];
    default:
      return EVERYTHING;
  }
}

/** Holds every value of each operand at which the operator has a value, and one within `result`. */
export function operandRanges(op: Op, result: Interval, a: Interval, b: Interval, p: number): Interval[] {
  const monotone = MONOTONE[op];
  if (monotone) return [intersect(monotone.domain, image(result, monotone.inverse))];
  const otherFactor = (factor: Interval): Interval =>
    hasZero(result) && hasZero(factor) ? EVERYTHING : times(result, reciprocal(factor));
  switch (op) {
    case Op.Multiply:
      return [otherFactor(b), otherFactor(a)];
    case Op.Divide:
      return [times(result, b), hasZero(a) && hasZero(result) ? EVERYTHING : times(a, reciprocal(result))];
    case Op.Square:
      return [baseRange(result, a, 2)];
    case Op.PowerOf:
      return [baseRange(result, a, p)];
    case Op.Abs:
      return [withMagnitude(a, result)];
    case Op.Min:
      return [a, b].map(() => [result[0], Infinity]);
    case Op.Max:
      return [a, b].map(() => [-Infinity, result[1]]);
    default:
      return [];
  }
}
