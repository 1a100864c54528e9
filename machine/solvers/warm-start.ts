import { BASIS_STATUS, type Basis, type Lp } from '../../model/lp/lp.ts';
import { positionsOf, sameNames } from '../../model/lp/solution.ts';

/** The last basis, with the names that it belongs to, since rows and columns may come and go. */
export interface WarmStart {
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  readonly basis: Basis;
}

/** The non-basic status for these bounds that is nearest to the one wanted. */
export function restingStatus(lower: number, upper: number, wanted: number = BASIS_STATUS.lower): number {
  if (upper < Infinity && (wanted === BASIS_STATUS.upper || lower === -Infinity)) return BASIS_STATUS.upper;
  return lower > -Infinity ? BASIS_STATUS.lower : BASIS_STATUS.zero;
}

function carryOver(
  names: readonly string[],
  oldNames: readonly string[],
  oldStatuses: Uint8Array,
  newcomer: (position: number) => number,
): { statuses: Uint8Array; kept: number } {
  if (sameNames(names, oldNames)) return { statuses: oldStatuses, kept: names.length };
  const oldPositions = positionsOf(oldNames);
  const statuses = new Uint8Array(names.length);
  let kept = 0;
  for (let i = 0; i < names.length; i++) {
    const old = oldPositions.get(names[i]);
    statuses[i] = old === undefined ? newcomer(i) : oldStatuses[old];
    if (old !== undefined) kept++;
  }
  return { statuses, kept };
}

/**
 * The last basis, matched to this LP by name. A new row starts basic and a new column at a bound.
 * The result may have too many or too few basic members, which each back end mends in its own way.
 */
export function basisFor(lp: Lp, warmStart: WarmStart | undefined): Basis | undefined {
  if (!warmStart) return undefined;
  const { columnNames, rowNames, basis } = warmStart;
  const columns = carryOver(lp.columnNames, columnNames, basis.columns, (j) =>
    restingStatus(lp.columnLower[j], lp.columnUpper[j]),
  );
  const rows = carryOver(lp.rowNames, rowNames, basis.rows, () => BASIS_STATUS.basic);
  return columns.kept + rows.kept === 0 ? undefined : { columns: columns.statuses, rows: rows.statuses };
}
