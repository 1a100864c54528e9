import { NO_BOUND } from '../lp/bounds.ts';
import { CardFault } from './cards.ts';
import { boundIn } from './columns.ts';
import { exactSum } from './numbers.ts';

export const ROW_TYPES = ['N', 'E', 'L', 'G'];

/** A row as the file has described it so far. Numbers stay text, so that a range can be added exactly. */
export interface MpsRow {
  readonly name: string;
  readonly type: string;
  /** Its place among the LP's rows, or -1 for the objective. */
  readonly position: number;
  /** The last column with an entry in it. */
  lastColumn?: number;
  RHS?: string;
  RANGES?: string;
}

export function limitsOf({ name, type, RHS = '0', RANGES }: MpsRow): [lower: number, upper: number] {
  const side = boundIn(RHS);
  if (type === 'N') return [-Infinity, Infinity];
  const open = RANGES === undefined && side === (type === 'L' ? Infinity : -Infinity) && type !== 'E';
  if (!Number.isFinite(side) && !open) {
    throw new CardFault(`The ${type} row "${name}" needs a finite right-hand side, not ${RHS}.`);
  }
  if (RANGES === undefined) return [type === 'L' ? -Infinity : side, type === 'G' ? Infinity : side];
  const range = boundIn(RANGES);
  const direction = type === 'G' || (type === 'E' && range > 0) ? 1 : -1;
  const other =
    Math.abs(range) < NO_BOUND
      ? Number(exactSum(RHS, direction, RANGES.replace(/^-/, '')))
      : direction * Infinity;
  return direction > 0 ? [side, other] : [other, side];
}
