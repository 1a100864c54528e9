import type { InputError } from '../errors.ts';
import { headingAt } from './headings.ts';
import type { Scanner, Token } from './scanner.ts';

export type Relation = '<=' | '>=' | '=';

export interface Expression {
  readonly terms: [column: Token, coefficient: number][];
  /** Undefined if no number stood alone. */
  constant?: number;
}

const LABEL = /([^\s:<>=\\]{1,1024})[^\S\r\n]*:(?!:)/y;
const ONLY_LINEAR = 'are not supported: only linear and integer programs are.';
const CAUSES: readonly [RegExp, string][] = [
  [/^[[^]$/, `Quadratic terms ${ONLY_LINEAR}`],
  [/^\*$/, `Products ${ONLY_LINEAR} Write a coefficient with no *, as in "3 x".`],
  [/^<?->$/, `Indicator constraints ${ONLY_LINEAR}`],
  [
    /;$/,
    "A line ends in a semicolon in lp_solve's format, and not in the CPLEX LP format that is read here.",
  ],
];

/** The error for a token that is not what the format wants here. */
export function unexpected(scanner: Scanner, wanted: string): InputError {
  const { kind, text } = scanner.token;
  if (kind === 'end') return scanner.fault('The file ends with no End. Was it cut short?');
  if (scanner.match(/::/y)) return scanner.fault(`SOS constraints ${ONLY_LINEAR}`);
  const cause = CAUSES.find(([pattern]) => pattern.test(text))?.[1];
  return scanner.fault(cause ?? `Expected ${wanted}, but found "${text}".`);
}

export const isAtLabel = (scanner: Scanner): boolean => scanner.match(LABEL) !== null;

export function readLabel(scanner: Scanner): string | undefined {
  const match = scanner.match(LABEL);
  if (match) scanner.take(match[0].length);
  return match?.[1];
}

export function readName(scanner: Scanner): Token {
  const { kind, text } = scanner.token;
  if (kind !== 'name' || /;$|^nan$/i.test(text)) throw unexpected(scanner, "a column's name");
  if (text.startsWith('(') && !text.includes(')'))
    throw scanner.fault('The format has no brackets around sums. Multiply them out.');
  return scanner.take();
}

export function readRelation(scanner: Scanner): Relation {
  if (scanner.token.kind !== 'relation') throw unexpected(scanner, '+, -, <=, >= or =');
  const { text } = scanner.take();
  if (text.includes('<')) return '<=';
  return text.includes('>') ? '>=' : '=';
}

function readSigns(scanner: Scanner): number {
  let sign = 1;
  while (scanner.token.kind === 'sign') if (scanner.take().text === '-') sign = -sign;
  return sign;
}

function readMagnitude(scanner: Scanner): number {
  // "3x" is 3 times x, but "1,5" and "2_a" are no such thing.
  const runOn = scanner.match(/[\d.]+(?:e[+-]?\d+)?[,_']\S{0,40}|\d*\.\d*\.\S{0,40}/iy)?.[0];
  if (runOn) {
    const advice = 'A number has one decimal point and no commas, and a name cannot start with a digit.';
    throw scanner.fault(`"${runOn}" is not a number. ${advice}`);
  }
  if (scanner.token.kind !== 'number') throw unexpected(scanner, 'a number');
  const { text } = scanner.take();
  return /^i/i.test(text) ? Infinity : Number(text);
}

export function readNumber(scanner: Scanner): number {
  return readSigns(scanner) * readMagnitude(scanner) + 0;
}

/** A name that goes on with a sum. One that starts a line may instead open the next row or section. */
function isAtColumn(scanner: Scanner): boolean {
  const { kind, startsLine } = scanner.token;
  if (kind !== 'name') return false;
  if (!startsLine) return true;
  if (!headingAt(scanner)) return !isAtLabel(scanner);
  const next = scanner.peek();
  return (next.kind === 'relation' || next.kind === 'sign') && !next.startsLine;
}

/** A sum of terms and numbers, which may be empty and may run over many lines. */
export function readExpression(scanner: Scanner): Expression {
  const sum: Expression = { terms: [] };
  if (scanner.token.kind !== 'sign' && scanner.token.kind !== 'number' && !isAtColumn(scanner)) return sum;
  do {
    const sign = readSigns(scanner);
    const start = scanner.token;
    const amount = sign * (start.kind === 'number' ? readMagnitude(scanner) : 1);
    if (start.kind === 'number' && !isAtColumn(scanner)) sum.constant = (sum.constant ?? 0) + amount;
    else if (Number.isFinite(amount)) sum.terms.push([readName(scanner), amount]);
    else throw scanner.fault(`A coefficient must be finite, and "${start.text}" is not.`, start);
  } while (scanner.token.kind === 'sign');
  return sum;
}
