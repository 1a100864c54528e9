import type { NlHeader } from './header.ts';

export interface Answer {
  readonly message: readonly string[];
  /** AMPL's `solve_result_num`. */
  readonly code: number;
  readonly values?: ArrayLike<number>;
  /** The change in the objective for each unit added to a row's bound, whatever the sense. */
  readonly duals?: ArrayLike<number>;
}

const USUAL_OPTIONS = [1, 1, 0];

/** Readers take an empty line, or one that starts with "Options", for the end of the message. */
function messageLines(message: readonly string[]): string[] {
  return message
    .flatMap((text) => text.split(/[\r\n]+/))
    .map((line) => line.trim().replace(/^Options/, 'options'))
    .filter((line) => line !== '');
}

/** A vector is given whole or not at all, and no reader agrees with another on how to spell NaN. */
function finiteOrNone(vector: ArrayLike<number> = []): number[] {
  const numbers = Array.from(vector);
  return numbers.every(Number.isFinite) ? numbers : [];
}

/** The text of the `.sol` file that answers a `.nl` file with this header. */
export function writeSol(header: NlHeader, { message, code, values, duals }: Answer): string {
  const options = header.options.length < USUAL_OPTIONS.length ? USUAL_OPTIONS : header.options;
  const tolerance = options[1] === 3 ? [header.boundTolerance ?? 0] : [];
  const [primal, dual] = [finiteOrNone(values), finiteOrNone(duals)];
  const lines = [
    messageLines(message),
    ['', 'Options', options.length + 2 * tolerance.length],
    options,
    [header.rows, dual.length, header.variables, primal.length],
    tolerance,
    dual,
    primal,
    [`objno 0 ${code}`, ''],
  ];
  return lines.flat().join('\n');
}
