import { snapped, tidy } from './ranges.ts';
import type { Quantity, Range } from './types.ts';

/** The power of ten of a number's last digit: 2 for 300, -1 for 2.5. Zero is rounder than any. */
function roundness(value: number): number {
  if (value === 0) return Infinity;
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  return Number(exponent) - Math.max(0, digits.length - 2);
}

/** The multiples of a power of ten on either side of a value. */
function neighbours(value: number, power: number): number[] {
  const unit = Number(`1e${power}`);
  return [Math.floor, Math.ceil].map((round) => tidy(round(tidy(value / unit)) * unit) + 0);
}

function topPower([low, high]: Range): number {
  return Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
}

/** The value that shrinking tends to: the model's own if the range has it, and else a round one near that. */
export function simplest({ own, range }: Pick<Quantity, 'own' | 'range'>): number {
  const nearest = snapped(own ?? 0, range);
  if (nearest === own) return own;
  for (let power = topPower(range); power > roundness(nearest); power--) {
    const round = neighbours(nearest, power).find((value) => snapped(value, range) === value);
    if (round !== undefined) return round;
  }
  return nearest;
}

/**
 * Values to try in place of one that fails, simplest first. Each has fewer digits, or as many and is nearer
 * to the simplest value, so shrinking must end.
 */
export function simplerValues(value: number, quantity: Pick<Quantity, 'own' | 'range'>): number[] {
  const { range } = quantity;
  const origin = simplest(quantity);
  if (value === origin) return [];
  const gap = (other: number) => Math.abs(other - origin);
  const candidates = [0];
  for (let power = topPower(range); power >= roundness(value); power--) {
    const [below, above] = neighbours(value, power);
    const unit = Math.sign(origin - value) * Number(`1e${power}`);
    const nearer = Array.from({ length: 9 }, (_, i) => tidy((unit < 0 ? below : above) + (i + 1) * unit) + 0);
    candidates.push(below, above, ...nearer.filter((other) => (other - origin) * (value - origin) > 0));
  }
  const order = (a: number, b: number) => roundness(b) - roundness(a) || gap(a) - gap(b);
  const inRange = new Set(candidates.filter(Number.isFinite).map((other) => snapped(other, range)));
  return [...inRange].filter((other) => other !== origin && order(other, value) < 0).sort(order);
}
