import { counted } from '../../../model/numbers.ts';
import { listed } from '../../../model/wording.ts';
import type { ModelPresolved, Payload } from '../../events.ts';
import type { Formulation } from '../formulation.ts';

const countOf = <Item>(items: ArrayLike<Item>, holds: (item: Item, index: number) => boolean): number =>
  Array.from(items).filter(holds).length;

/** What the log keeps of presolve. The method never reads it back, since it follows from the model. */
export function presolveRecord({
  stated,
  presolved,
  definitions,
  units,
}: Formulation): Payload<ModelPresolved> | undefined {
  if (!presolved) return undefined;
  const { lower, upper, lowerRow, upperRow, singletons, conflict } = presolved;
  const isTightened = (j: number): boolean => lowerRow[j] >= 0 || upperRow[j] >= 0;
  const findings = [
    [singletons.length, 'singleton row', 'taken as bounds'],
    [countOf(lower, (_, j) => isTightened(j) && lower[j] < upper[j]), 'variable', 'with tighter bounds'],
    [countOf(lower, (_, j) => isTightened(j) && lower[j] === upper[j]), 'variable', 'fixed'],
    [definitions.flat().length, 'variable', 'defined by an equality'],
    [countOf([...units.variables, ...units.rows], (unit) => unit !== 1), 'magnitude', 'far from 1'],
  ] as const;
  const found = findings.flatMap(([count, noun, what]) =>
    count > 0 ? `${counted(count, noun)} ${what}` : [],
  );
  const summary = conflict
    ? `Presolve found a conflict among ${counted(conflict.length, 'row')}.`
    : `Presolve found ${found.length > 0 ? listed(found, found.length) : 'nothing to change'}.`;
  const variables = Int32Array.from(stated.variableNames.keys()).filter(isTightened);
  const of = <Vector extends Float64Array | Int32Array>(vector: Vector) =>
    vector.filter((_, j) => isTightened(j)) as Vector;
  return {
    summary,
    variables,
    lower: of(lower),
    upper: of(upper),
    lowerRows: of(lowerRow),
    upperRows: of(upperRow),
    singletonRows: Int32Array.from(singletons, ({ row }) => row),
  };
}
