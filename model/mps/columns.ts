import { CardFault, numberIn } from './cards.ts';
import { MPS_INFINITY } from './numbers.ts';

/** A column as the file has described it so far. A bound is undefined until it is given. */
export interface MpsColumn {
  readonly name: string;
  readonly position: number;
  cost: number;
  integer: boolean;
  lower?: number;
  upper?: number;
  /** May be 0 as well as within its bounds. */
  semiContinuous?: boolean;
}

export const BOUNDS_WITH_VALUE = ['UP', 'LO', 'FX', 'LI', 'UI', 'SC', 'SI'];
export const BOUND_TYPES = [...BOUNDS_WITH_VALUE, 'FR', 'MI', 'PL', 'BV'];

export function boundIn(text: string): number {
  const value = numberIn(text, { finite: false });
  return Math.abs(value) >= MPS_INFINITY ? value * Infinity : value;
}

function setBound(column: MpsColumn, side: 'lower' | 'upper', value: number): void {
  const earlier = column[side];
  const what = `${side} bound of the column "${column.name}"`;
  if (value === (side === 'lower' ? Infinity : -Infinity))
    throw new CardFault(`The ${what} cannot be ${value}.`);
  if (Number.isFinite(earlier) && earlier !== value) {
    throw new CardFault(`The ${what} is given twice, as ${earlier} and as ${value}. Keep one.`);
  }
  column[side] = value;
}

export function applyBound(column: MpsColumn, type: string, value: number): void {
  if (['LO', 'LI', 'FX'].includes(type)) setBound(column, 'lower', value);
  if (['UP', 'UI', 'FX', 'SC', 'SI'].includes(type)) setBound(column, 'upper', value);
  if (type === 'MI' || type === 'FR') setBound(column, 'lower', -Infinity);
  if (type === 'PL' || type === 'FR') setBound(column, 'upper', Infinity);
  if (type === 'BV') {
    setBound(column, 'lower', 0);
    setBound(column, 'upper', 1);
  }
  if (['BV', 'LI', 'UI', 'SI'].includes(type)) column.integer = true;
  if (type === 'SC' || type === 'SI') {
    if (value <= 0) {
      throw new CardFault(
        `Give the semi-continuous column "${column.name}" an upper bound above 0, or 1e30 for none.`,
      );
    }
    column.semiContinuous = true;
  }
}

/** The bounds with their defaults, two of which readers differ on. Those add a sentence to `notices`. */
export function boundsOf(column: MpsColumn, notices: Set<string>): [lower: number, upper: number] {
  const { lower, upper, integer } = column;
  if (integer && lower === undefined && upper === undefined) {
    notices.add('Integer columns with no bounds were taken as 0 or 1. A PL bound lifts that limit.');
    return [0, 1];
  }
  if (lower === undefined && upper !== undefined && upper < 0) {
    notices.add('Columns with only a negative upper bound were taken to have no lower bound.');
    return [-Infinity, upper];
  }
  return [lower ?? 0, upper ?? Infinity];
}
