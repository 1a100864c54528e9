import { type Cell, fault, quote } from '../data/given.ts';
import { textOf } from '../data/names.ts';
import { Notation, spellsNumber } from '../data/notation.ts';
import type { TableOptions } from './options.ts';

const ABSENT = /^(?:n\/?a|#n\/a|null|none|missing|[-–—.]+)$/i;
const BROKEN = /^(?:undf|[+-]?(?:nan|inf|infinity|∞)|#.+[!?]|\*{3,})$/i;

/** GAMS's stored zero, and the exponent that Fortran writes. */
function respelt(cell: Cell): Cell {
  if (typeof cell.value !== 'string') return cell;
  if (/^[+-]?eps$/i.test(cell.value)) return { ...cell, value: 0 };
  return /\dd[+-]\d+$/i.test(cell.value) ? { ...cell, value: cell.value.replace(/d/i, 'e') } : cell;
}

export const spelling = ({ value }: Cell): string => (typeof value === 'object' ? value.is : String(value));

export const isAbsent = (cell: Cell | undefined): boolean =>
  cell?.value === undefined || ABSENT.test(textOf(cell)) || spelling(cell).endsWith('#N/A');

/** A calculation that gave no finite number, such as `UNDF`, `+INF` or `#DIV/0!`. */
export const isBroken = (cell: Cell | undefined): boolean =>
  cell !== undefined && !isAbsent(cell) && BROKEN.test(spelling(cell).replace('the error ', ''));

export const isNumeric = (cell: Cell): boolean => isBroken(cell) || spellsNumber(respelt(cell));

export const isWord = (cell: Cell): boolean =>
  !isAbsent(cell) && !isNumeric(cell) && typeof cell.value !== 'object';

/** The finite number in each cell that has one. They are read together, since any may show the decimal mark. */
export function numbersIn(
  columns: readonly { readonly name: string; readonly cells: readonly (Cell | undefined)[] }[],
  { decimal }: TableOptions,
): (number | undefined)[][] {
  const notation = new Notation({ mark: decimal, remedy: 'Give --decimal point or --decimal comma.' });
  const read = (given: Cell | undefined, name: string): number | undefined => {
    if (!given || isAbsent(given) || isBroken(given)) return undefined;
    const cell = respelt(given);
    if (typeof cell.value === 'number') return cell.value;
    if (typeof cell.value === 'object')
      throw fault(cell, `${name} is ${cell.value.is}. ${cell.value.remedy}`);
    const number = notation.read(cell, name);
    if (number === undefined) throw fault(cell, `${name} is ${quote(textOf(cell))}, which is not a number.`);
    return number === 'later' ? undefined : number;
  };
  const readAll = () => columns.map(({ name, cells }) => cells.map((cell) => read(cell, name)));
  const numbers = readAll();
  return notation.settle() ? readAll() : numbers;
}
