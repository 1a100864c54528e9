import { InputError, unknownName } from '../errors.ts';

/** A continuous function of one LP column. */
export interface Curve {
  /** The column that it is a function of. The model declares it. */
  readonly of: string;
  /** The ends of the curve, which the column is held between. */
  readonly from: number;
  readonly to: number;
  readonly value: (x: number) => number;
  /** How many segments the first grid has. Default 16. */
  readonly pieces?: number;
  /** Whether integer columns make the segments fill in order. By default, once the LP has broken that order. */
  readonly integer?: boolean;
}

export const DEFAULT_PIECES = 16;
const MAX_PIECES = 10_000;
const OPTIONS = ['of', 'from', 'to', 'value', 'pieces', 'integer'];

export function checkCurve(name: string, curve: Curve): void {
  const refuse = (problem: string): never => {
    throw new InputError(`In the curve "${name}": ${problem}`);
  };
  for (const key of Object.keys(curve))
    if (!OPTIONS.includes(key)) refuse(unknownName('option', key, OPTIONS));
  const { of, from, to, value, pieces = DEFAULT_PIECES, integer = false } = curve;
  if (typeof of !== 'string') refuse('"of" must be the name of an LP column.');
  if (typeof value !== 'function') refuse('"value" must be a function of that column.');
  if (typeof integer !== 'boolean') refuse('"integer" must be true or false.');
  if (!(Number.isFinite(from) && Number.isFinite(to) && from < to)) {
    refuse(`it runs from ${from} to ${to}. Both must be finite, and "from" the smaller.`);
  }
  if (!(Number.isInteger(pieces) && pieces >= 8 && pieces <= MAX_PIECES)) {
    refuse(`"pieces" is ${pieces}. It must be a whole number from 8 to ${MAX_PIECES}.`);
  }
}

export function heightAt(name: string, curve: Curve, x: number): number {
  const height = curve.value(x);
  if (Number.isFinite(height)) return height;
  throw new InputError(
    `The curve "${name}" is ${height} at ${x}. Narrow "from" and "to" to where it is finite.`,
  );
}
