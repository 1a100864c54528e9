/** What the words of a heading say about its column. */

const TARGET = ['target', 'tgt', 'implied', 'computed', 'calculated', 'calc', 'suggested', 'proposed', 'out'];
/** These may be a target, or only where the loop moved next. */
const NEXT = ['new', 'next', 'updated'];
const CURRENT = ['old', 'current', 'guess', 'assumed', 'in', 'value', 'val'];
const OBJECTIVE = /^(?:z|obj|objval|objective|(?:obj|objective) (?:val|value|function))$/;
const GAP =
  /^(?:(?:max|abs|rel|relative|total|duality|optimality) )*(?:gap|err|error|res|resid|residual|imbalance|mismatch|violation|infeasibility)(?: norm| pct)?$/;
/** What a loop prints about itself. The size of a move is among them, since a small move proves nothing. */
const BOOKKEEPING =
  /(?:^| )(?:change|chg|delta|diff|maxdiff|step|stepsize|move|norm|damping|alpha|relaxation|tol|tolerance|time|seconds|secs?|cpu|elapsed|resusd|iterusd|pivots|modelstat|solvestat|status|converged)(?: |$)/;

/** `maxGap`, `max_gap` and `Max gap (%)` all give `max` and `gap`. A unit in brackets is no part of a name. */
export function wordsIn(text: string): string[] {
  return text
    .replace(/\s+[[(](?!target|new|old).*[\])]$/i, '')
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

const phraseOf = (text: string): string => wordsIn(text).join(' ');

export const namesObjective = (text: string): boolean => OBJECTIVE.test(phraseOf(text));
export const namesGap = (text: string): boolean => GAP.test(phraseOf(text));
export const namesBookkeeping = (text: string): boolean => BOOKKEEPING.test(phraseOf(text));

/** Whether a label is the name of a quantity with a part in the loop, and so no mere index. */
export const hasPart = (text: string): boolean =>
  namesObjective(text) || namesGap(text) || wordsIn(text).includes('target');

export interface Marked {
  /** The same for a variable and its target. */
  readonly stem: string;
  readonly mark?: 'target' | 'next';
}

/** Takes off the word that marks a target or a current value, as in `price_new`, `target price` or `pnew`. */
export function markOf(path: readonly string[]): Marked {
  const parts = path.map(wordsIn);
  const suffixed = /^(.+?)(target|new|next|old)$/.exec(parts[0].join(' '));
  if (suffixed && parts[0].length === 1) parts[0] = suffixed.slice(1);
  const without = (marks: readonly string[]): string | undefined => {
    for (const [p, words] of parts.entries()) {
      // An index such as "New York" marks nothing.
      const edges = p === 0 || words.length === 1 ? [words.length - 1, 0] : [];
      const at = edges.find((k) => marks.includes(words[k]));
      if (at !== undefined) return parts.with(p, words.toSpliced(at, 1)).flat().join(' ');
    }
    return undefined;
  };
  const [target, next] = [without(TARGET), without(NEXT)];
  if (target !== undefined) return { stem: target, mark: 'target' };
  if (next !== undefined) return { stem: next, mark: 'next' };
  return { stem: without(CURRENT) ?? parts.flat().join(' ') };
}
