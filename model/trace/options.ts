/** What to say of an iteration table where its headings do not. A column is named by its heading. */
export interface TableOptions {
  /** Of a workbook that has several. */
  readonly sheet?: string;
  /** The column that counts the iterations, or `none` to take each row as one. */
  readonly iteration?: string;
  /** The iterative variables. Default: those that have a target or, if none has, all that have no other part. */
  readonly variables?: readonly string[];
  /** The column of each variable's target, by the variable's name. */
  readonly targets?: { readonly [variable: string]: string };
  /** Or `none`. */
  readonly objective?: string;
  /** The column that the loop tests, which is 0 at the answer. Or `none`. */
  readonly gap?: string;
  /** What an empty cell of a variable or a target stands for. */
  readonly missing?: 'zero' | 'previous';
  readonly decimal?: 'point' | 'comma';
}

export const NONE = 'none';
