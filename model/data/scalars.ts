import { nearestName } from '../errors.ts';
import { type Cell, fault, quote } from './given.ts';
import { Names } from './names.ts';
import type { Notation } from './notation.ts';
import type { NumberShape, ScalarShape, TextShape } from './shapes.ts';

export const SCALAR_WORDS = { number: 'a number', text: 'text', flag: 'true or false' } as const;

const FLAGS = new Map([
  ...['true', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', '0'].map((word) => [word, false] as const),
]);

export function flagOf({ value, source }: Cell): boolean | undefined {
  if (typeof value === 'boolean') return value;
  return source.grid ? FLAGS.get(String(value).toLowerCase()) : undefined;
}

function unmetRange(value: number, { min, max, above, below, integer }: NumberShape): string | undefined {
  if (!Number.isFinite(value) && value !== min && value !== max) return 'a finite number';
  if (min !== undefined && value < min) return `at least ${min}`;
  if (max !== undefined && value > max) return `at most ${max}`;
  if (above !== undefined && value <= above) return `above ${above}`;
  if (below !== undefined && value >= below) return `below ${below}`;
  return integer && Math.round(value) !== value ? 'a whole number' : undefined;
}

function readNumber(cell: Cell, shape: NumberShape, name: string, notation: Notation): number | undefined {
  const value = typeof cell.value === 'string' && cell.source.grid ? notation.read(cell, name) : cell.value;
  if (value === 'later' && cell.source.grid) return Number.NaN;
  if (typeof value !== 'number') return undefined;
  const unmet = unmetRange(value, shape);
  if (unmet) throw fault(cell, `${name} is ${value}, but must be ${unmet}.`);
  return value;
}

function readText(cell: Cell, { oneOf }: TextShape, name: string): string | undefined {
  if (typeof cell.value !== 'string' && !cell.source.grid) return undefined;
  const text = String(cell.value);
  const choice = oneOf ? new Names(oneOf).find(text) : text;
  if (choice !== undefined || !oneOf) return choice;
  const nearest = quote(nearestName(text, oneOf) ?? '');
  throw fault(
    cell,
    `${name} is ${quote(text)}, but must be one of ${oneOf.join(', ')}. Did you mean ${nearest}?`,
  );
}

export function readScalar(
  cell: Cell,
  shape: ScalarShape,
  name: string,
  notation: Notation,
): number | string | boolean {
  const { value } = cell;
  if (typeof value === 'object') throw fault(cell, `${name} is ${value.is}. ${value.remedy}`);
  const wanted = SCALAR_WORDS[shape.kind];
  if (value === undefined) {
    if (shape.blank !== undefined) return shape.blank;
    const zero = shape.kind === 'number' ? ' If it is zero, write 0.' : '';
    throw fault(cell, `${name} is empty, but must be ${wanted}.${zero}`);
  }
  const scalar =
    shape.kind === 'number'
      ? readNumber(cell, shape, name, notation)
      : shape.kind === 'text'
        ? readText(cell, shape, name)
        : flagOf(cell);
  if (scalar !== undefined) return scalar;
  if (typeof value !== 'string') throw fault(cell, `${name} is ${value}, but must be ${wanted}.`);
  if (cell.source.sheet !== undefined && /^\d{4}-\d\d-\d\d/.test(value)) {
    throw fault(
      cell,
      `${name} is the date ${quote(value)}, but must be ${wanted}. Change the cell's format.`,
    );
  }
  const form = cell.source.grid ? 'with no unit or note' : 'with no quotation marks';
  throw fault(cell, `${name} is ${quote(value)}, but must be ${wanted}, ${form}.`);
}
