import { InputError } from '../errors.ts';
import { LIMITS } from './limits.ts';

export interface Source {
  readonly file?: string;
  readonly sheet?: string;
  /** Set for a sheet, where a number may be spelt as text and places are rows and columns. */
  readonly grid?: boolean;
  /** Set where decimal commas are usual, so that 1.234 cannot be taken at face value. */
  readonly semicolons?: boolean;
}

export interface Position {
  readonly source: Source;
  readonly line?: number;
  readonly column?: number;
}

/** A value that no shape accepts, such as a spreadsheet's error. It is harmless in a cell nobody reads. */
export interface Unusable {
  readonly is: string;
  readonly remedy: string;
}

export interface Cell extends Position {
  /** Undefined when empty. */
  readonly value: number | string | boolean | Unusable | undefined;
}

export interface GivenList extends Position {
  readonly items: readonly Given[];
}

export type Entry = readonly [key: Cell, value: Given];

export interface GivenRecord extends Position {
  readonly entries: readonly Entry[];
}

/** Data in any format before it is checked, with the place that each part came from. */
export type Given = Cell | GivenList | GivenRecord;

export function positionOf({ source, line, column }: Position): Position {
  return { source, line, column };
}

function columnLetters(column: number): string {
  return column < 1
    ? ''
    : columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

export function rowAndColumn({ source, line, column = 1 }: Position): string {
  return source.grid ? `row ${line}, column ${columnLetters(column)}` : `line ${line}`;
}

export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

export function fault(at: Position, problem: string): InputError {
  const { file, sheet, grid } = at.source;
  const place = [sheet && `sheet ${quote(sheet)}`, grid && at.line && rowAndColumn(at)].filter(Boolean);
  const message = place.length > 0 ? `${problem} (${place.join(', ')})` : problem;
  // Names come from the file, and a control character in one would act on the terminal.
  const printable = message.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
  return new InputError(printable, { file, line: at.line, column: at.column });
}

/** Data that a program passed, to be checked as a file is. */
export function givenValue(value: unknown, depth = 0): Given {
  const source = {};
  if (depth > LIMITS.depth) {
    throw new InputError(`The data is nested more than ${LIMITS.depth} deep, or holds itself.`);
  }
  if (value === undefined || value === null) return { source, value: undefined };
  if (typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean') {
    return { source, value };
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return { source, items: Array.from(value as unknown[], (item) => givenValue(item, depth + 1)) };
  }
  const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (type !== 'Object') {
    return { source, value: { is: `a ${type}`, remedy: 'Use numbers, text, arrays and plain objects.' } };
  }
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return {
    source,
    entries: entries.map(([key, inner]) => [{ source, value: key }, givenValue(inner, depth + 1)]),
  };
}
