import { InputError } from '../../model/errors.ts';
import { clamp, rounded } from '../../model/numbers.ts';
import type { Range } from './types.ts';

/** What a quantity can be at all. */
export interface Limits {
  readonly lower?: number;
  readonly upper?: number;
  readonly whole?: boolean;
}

/** Bounds further apart than this many times the value stand for no bounds. */
const WIDEST = 1e4;
/** Drawn values have about this many digits, so that they can be read and typed. */
const DIGITS = 6;

/** Without the dust of binary arithmetic: 0.3, not 0.30000000000000004. */
export const tidy = (value: number, digits = 15): number => rounded(value, digits);

export function rangeText([low, high, step]: Range): string {
  return `${low}..${high}${step === undefined ? '' : `:${step}`}`;
}

export function checkedRange(name: string, range: Range, whole = false): Range {
  const fault = (problem: string) => new InputError(`The range of ${name} ${problem}.`);
  if (!Array.isArray(range) || range.length < 2 || range.length > 3)
    throw fault('must be [low, high] or [low, high, step]');
  const [low, high, step = whole ? 1 : undefined] = range;
  if (![low, high, high - low].every(Number.isFinite)) throw fault('must be between two finite numbers');
  if (low >= high) throw fault(`must go from a lower number to a higher one, not from ${low} to ${high}`);
  if (step === undefined) return [low, high];
  if (!(Number.isFinite(step) && step > 0 && step <= tidy(high - low, 12)))
    throw fault(`needs a step above 0 and at most ${tidy(high - low, 12)}, not ${step}`);
  return [low, high, step];
}

/** A round range from about `low` to about `high`, as far as the limits allow. */
export function rangeWithin(
  low: number,
  high: number,
  { lower = -Infinity, upper = Infinity, whole }: Limits,
): Range {
  const unit = Math.max(10 ** Math.floor(Math.log10(high - low) - 1), whole ? 1 : 0);
  const outward = (end: number, round: (x: number) => number) => {
    // A small end keeps its sign and size.
    const own = whole || end === 0 ? unit : Math.min(unit, 10 ** Math.floor(Math.log10(Math.abs(end))));
    return clamp(tidy(round(tidy(end / own)) * own), lower, upper);
  };
  const ends = [outward(low, Math.floor), outward(high, Math.ceil)] as const;
  return whole ? [Math.ceil(ends[0]), Math.floor(ends[1]), 1] : ends;
}

/** A variable's bounds where they are real ones, and else well to either side of its start and its answer. */
export function startingRange(
  own: number,
  answer: number,
  { lower = -Infinity, upper = Infinity }: Limits,
): Range {
  const [low, high] = [own, answer].map((value) => clamp(value, lower, upper)).sort((a, b) => a - b);
  const size = Math.max(1, Math.abs(low), Math.abs(high));
  if (upper - lower <= WIDEST * size) return [lower, upper];
  return rangeWithin(low - size, high + size, { lower, upper });
}

/** The value of the range that is nearest to `value`. */
export function snapped(value: number, [low, high, step]: Range): number {
  if (step === undefined) return clamp(value, low, high);
  const steps = clamp(Math.round((value - low) / step), 0, Math.floor(tidy((high - low) / step, 12)));
  // Tidied at the size of the terms, since -0.3 + 3 × 0.1 is not quite 0.
  return toNearestUnit(low + steps * step, Math.max(Math.abs(low), steps * step, step) * 1e-14);
}

/** To the power of ten that is next below `precision`. */
function toNearestUnit(value: number, precision: number): number {
  const unit = 10 ** Math.floor(Math.log10(precision));
  return tidy(Math.round(value / unit) * unit) + 0;
}

export function spansDecades([low, high]: Range): boolean {
  return low > 0 && high >= 1000 * low;
}

/** The value at a fraction of the way along a range, on an even or a logarithmic scale. */
export function along(range: Range, fraction: number, logarithmic: boolean): number {
  const [low, high] = range;
  if (fraction === 0 || fraction === 1) return snapped(range[fraction] as number, range);
  const value = logarithmic
    ? tidy(Math.exp(Math.log(low) + fraction * (Math.log(high) - Math.log(low))), DIGITS)
    : toNearestUnit(low + fraction * (high - low), (high - low) / 10 ** (DIGITS - 1));
  return snapped(value, range);
}

/** At most `count` values from one end of a range to the other. */
export function spread(range: Range, count: number): number[] {
  const values = Array.from({ length: count }, (_, i) => along(range, i / (count - 1), spansDecades(range)));
  return [...new Set(values)];
}
