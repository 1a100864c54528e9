import { InputError } from '../errors.ts';

/** The most variables, and the most rows, in one problem. */
export const MAX_DIMENSION = 5_000_000;
/** The most operators and operands in all of a problem's expressions. Their depth has no other limit. */
export const MAX_NODES = 20_000_000;
/** The most terms once each shared sub-expression is counted for every row that uses it. */
export const MAX_EXPANDED_TERMS = 50_000_000;

export function checkExpansion(terms: number): void {
  if (terms <= MAX_EXPANDED_TERMS) return;
  throw new InputError(
    `The problem has more than ${MAX_EXPANDED_TERMS} terms once shared expressions are counted in every ` +
      'row that uses them. Give the largest shared expressions a variable and a row of their own.',
  );
}
