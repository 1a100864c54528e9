import { parseNumber } from '../../../model/numbers.ts';
import type { Quantity } from '../../protocol/index.ts';

/** A quantity to vary, as it was typed. */
export interface Varied {
  readonly name: string;
  readonly low: string;
  readonly high: string;
  /** The model's own, for a quantity that takes only certain values. */
  readonly step?: number;
}

/** The check form as it was typed. */
export interface Plan {
  readonly x: Varied;
  readonly y: Varied;
  readonly within: string;
  readonly invariant: string;
  readonly sameAnswer: boolean;
}

export function variedFrom(quantity: Quantity | undefined): Varied {
  if (!quantity) return { name: '', low: '', high: '' };
  const [low, high, step] = quantity.range;
  return { name: quantity.name, low: String(low), high: String(high), step };
}

export function rangeOf({ name, low, high, step }: Varied): readonly [number, number, number?] {
  const [from, to] = [parseNumber(low), parseNumber(high)];
  if (from === undefined || to === undefined || from > to) {
    throw new Error(`The range of ${name} must be two numbers, with the lower first.`);
  }
  return step ? [from, to, step] : [from, to];
}

export function propertiesOf({ within, invariant, sameAnswer }: Plan) {
  if (!/^\s*([1-9]\d*)?\s*$/.test(within))
    throw new Error('Give the iterations as a whole number of 1 or more.');
  return {
    within: parseNumber(within),
    sameAnswer,
    invariants: invariant.trim() ? { [invariant.trim()]: invariant } : undefined,
  };
}
