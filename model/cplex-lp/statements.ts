import type { CplexDraft } from './draft.ts';
import {
  isAtLabel,
  type Relation,
  readExpression,
  readLabel,
  readName,
  readNumber,
  readRelation,
  unexpected,
} from './expressions.ts';
import { headingAt } from './headings.ts';
import type { Scanner } from './scanner.ts';

const MIRRORED = { '<=': '>=', '>=': '<=', '=': '=' } as const;

/** The relation that closes `low <= … <= high`. */
function readSecondRelation(scanner: Scanner, first: Relation): Relation {
  const place = scanner.token;
  if (readRelation(scanner) === first && first !== '=') return first;
  throw scanner.fault('The two signs of a range must both be <=, or both >=.', place);
}

function isAtLoneNumber(scanner: Scanner): boolean {
  const number = scanner.token.kind === 'sign' ? scanner.peek() : scanner.token;
  return number.kind === 'number' && scanner.peek(number).startsLine;
}

export function readObjective(scanner: Scanner, draft: CplexDraft): void {
  if (scanner.match(/multi-objectives/iy))
    throw scanner.fault('Multiple objectives are not supported. Keep one.');
  readLabel(scanner);
  draft.objective(scanner.token, readExpression(scanner));
}

/** `name: sum <= number`, or `name: number <= sum <= number`. The name may be left out. */
export function readRow(scanner: Scanner, draft: CplexDraft): void {
  const start = scanner.token;
  const name = readLabel(scanner);
  let sum = readExpression(scanner);
  if (scanner.token === start) throw unexpected(scanner, 'a row');
  let relation = readRelation(scanner);
  const limits: [Relation, number][] = [];
  const misplaced = 'A row has its columns on the left, and one number on the right.';
  if (sum.terms.length === 0 && sum.constant !== undefined && !isAtLoneNumber(scanner)) {
    limits.push([MIRRORED[relation], sum.constant]);
    sum = readExpression(scanner);
    if (scanner.token.kind !== 'relation') throw scanner.fault(misplaced, start);
    relation = readSecondRelation(scanner, relation);
  }
  if (scanner.token.kind === 'name' && !scanner.token.startsLine) throw scanner.fault(misplaced);
  limits.push([relation, readNumber(scanner)]);
  // What is left on the line would otherwise be read as the start of another row.
  if (!scanner.token.startsLine && !isAtLabel(scanner) && !headingAt(scanner))
    throw unexpected(scanner, "a new line after the one number on the row's right");
  draft.row(start, name, sum, limits);
}

/** `x <= 4`, `1 <= x`, `1 <= x <= 4`, `x = 2` or `x free`. */
export function readBound(scanner: Scanner, draft: CplexDraft): void {
  const left =
    scanner.token.kind === 'name'
      ? undefined
      : { value: readNumber(scanner), relation: readRelation(scanner) };
  const name = readName(scanner);
  if (left) {
    draft.bound(name, MIRRORED[left.relation], left.value);
    if (scanner.token.kind === 'relation')
      draft.bound(name, readSecondRelation(scanner, left.relation), readNumber(scanner));
  } else if (scanner.token.text.toLowerCase() === 'free') {
    scanner.take();
    draft.bound(name, '>=', -Infinity);
    draft.bound(name, '<=', Infinity);
  } else if (scanner.token.kind === 'relation') draft.bound(name, readRelation(scanner), readNumber(scanner));
  else throw scanner.fault(`"${name.text}" is no section, and no bound such as "x <= 4" or "x free".`, name);
  if (!scanner.token.startsLine && !headingAt(scanner))
    throw unexpected(scanner, 'a new line after the bound');
}
