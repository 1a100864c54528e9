import { compressColumns } from '../../../model/lp/compress.ts';
import { type Lp, type Term, termsByRow } from '../../../model/lp/lp.ts';
import { withoutFixedColumns } from '../../../model/lp/variants.ts';
import { impliedBounds, leastOf, mostOf, negated } from './implied-bounds.ts';

// All here is in natural units, where a row's other entries and its values are near 1.

/** Times a solver's integer tolerance, a coefficient over this is enough to matter. */
const BIG = 1e4;
/** With a coefficient over this, a solver's cuts and presolve can lose the optimum without a sign. */
const UNSAFE = 1e6;

/** An integer LP with no unsafe coefficient, that has every point of another that is worth having. */
export interface Relaxation {
  readonly lp: Lp;
  /** The entries that were taken out, each at the value that suits its row best. */
  readonly loosened: readonly (readonly [row: number, column: number])[];
}

const isOver = (lp: Lp, size: number, [j, value]: Term): boolean =>
  lp.integer[j] === 1 && Math.abs(value) > size;

function withRows(lp: Lp, rows: readonly Term[][], rowLower: Float64Array, rowUpper: Float64Array): Lp {
  const entries = {
    rows: rows.flatMap((terms, i) => terms.map(() => i)),
    columns: rows.flatMap((terms) => terms.map(([j]) => j)),
    values: rows.flatMap((terms) => terms.map(([, value]) => value)),
  };
  return { ...lp, rowLower, rowUpper, ...compressColumns(rows.length, lp.columnNames.length, entries) };
}

/** Savelsbergh's coefficient reduction: an M need only be as large as the rest of its row can get. */
function tighten(
  lp: Lp,
  rows: Term[][],
  limits: Record<'lower' | 'upper', Float64Array>,
  cutoff: number,
): void {
  const sign = lp.sense === 'min' ? 1 : -1;
  const costs = [...lp.cost].flatMap((cost, j): Term[] => (cost === 0 ? [] : [[j, sign * cost]]));
  const box = impliedBounds(lp, rows, [{ terms: costs, limit: cutoff - sign * lp.offset }]);
  rows.forEach((given, i) => {
    if (Number.isFinite(limits.lower[i]) === Number.isFinite(limits.upper[i])) return;
    const isUpper = Number.isFinite(limits.upper[i]);
    const terms = isUpper ? given : negated(given);
    let limit = isUpper ? limits.upper[i] : -limits.lower[i];
    terms.forEach(([j, value], k) => {
      if (!isOver(lp, BIG, terms[k]) || lp.columnLower[j] !== 0 || lp.columnUpper[j] !== 1) return;
      const most = terms.reduce((sum, term, other) => sum + (other === k ? 0 : mostOf(term, box)), 0);
      const strict = limit - Math.max(value, 0);
      // Twice what is needed, so that the row never binds where it did not before, and takes no dual.
      const needed = 2 * Math.max(most - strict, 0) + 1;
      if (needed >= Math.abs(value)) return;
      terms[k] = [j, Math.sign(value) * needed];
      limit = strict + (value > 0 ? needed : 0);
    });
    rows[i] = isUpper ? terms : negated(terms);
    if (isUpper) limits.upper[i] = limit;
    else limits.lower[i] = -limit;
  });
}

/** Makes each big M as small as it can be, given that only points under `cutoff`, as a minimum, are of use. */
export function tightened(node: Lp, cutoff: number): Lp {
  const hasBig = (_: number, j: number): boolean =>
    node.entryValues
      .subarray(node.starts[j], node.starts[j + 1])
      .some((value) => isOver(node, BIG, [j, value]));
  if (!node.integer.some(hasBig)) return node;
  const lp = withoutFixedColumns(node);
  const rows = termsByRow(lp);
  const limits = { lower: lp.rowLower.slice(), upper: lp.rowUpper.slice() };
  tighten(lp, rows, limits, cutoff);
  return withRows(lp, rows, limits.lower, limits.upper);
}

/** Takes out each M that is still unsafe. Its row then holds only once the search has fixed its column. */
export function loosened(lp: Lp): Relaxation {
  if (!lp.entryValues.some((value) => Math.abs(value) > UNSAFE)) return { lp, loosened: [] };
  const box = { lower: lp.columnLower, upper: lp.columnUpper };
  const [lower, upper] = [lp.rowLower.slice(), lp.rowUpper.slice()];
  const taken: [row: number, column: number][] = [];
  const rows = termsByRow(lp).map((terms, i) =>
    terms.filter((term) => {
      if (!isOver(lp, UNSAFE, term)) return true;
      lower[i] -= mostOf(term, box);
      upper[i] -= leastOf(term, box);
      taken.push([i, term[0]]);
      return false;
    }),
  );
  return { lp: withRows(lp, rows, lower, upper), loosened: taken };
}
