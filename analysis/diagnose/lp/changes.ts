import { differenceOf, type NumberChange } from '../../../model/lp/difference.ts';
import type { Lp } from '../../../model/lp/lp.ts';
import { positionsOf } from '../../../model/lp/solution.ts';
import { listed } from '../../../model/wording.ts';
import type { Course } from '../course.ts';
import { changeText, inputsOf, valueText } from '../inputs.ts';
import { fromTo, sentences } from '../wording.ts';

/** The rows and columns of an LP that a finding is about. */
export interface Part {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
}

const went = (what: string, { before, after }: NumberChange): string =>
  `the ${what} went ${fromTo(before, after)}`;

/** What differs between two LPs within a part. Costs count when the part has no rows, as a ray has not. */
function changesIn(old: Lp, lp: Lp, part: Part): string[] {
  const { changes, implied } = differenceOf(old, lp);
  const byRows = part.rows.length > 0;
  const texts = { row: new Map<string, string[]>(), column: new Map<string, string[]>() };
  for (const of of ['row', 'column'] as const) for (const name of part[`${of}s`]) texts[of].set(name, []);
  const coefficients: NumberChange[] = [];
  const costs: NumberChange[] = [];
  for (const change of [...changes, ...implied]) {
    const of = change.row === null || (change.what === 'coefficient' && !byRows) ? 'column' : 'row';
    const own = texts[of].get(change[of] as string);
    if (!own) continue;
    if (change.what === 'added') own.push(`the ${of} ${change[of]} is new`);
    else if (change.what === 'lower' || change.what === 'upper')
      own.push(went(`${change.what} limit of ${change[of]}`, change));
    else if (change.what === 'cost' && !byRows) costs.push(change);
    else if (change.what === 'coefficient' && change.before !== change.after) coefficients.push(change);
  }
  for (const cost of costs)
    texts.column.get(cost.column as string)?.push(went(`cost of ${cost.column}`, cost));
  // In the order of the earlier LP, and then those that it lacked.
  const rank = ({ row, column, before }: NumberChange): number => {
    const { rowNames, columnNames } = before === 0 ? lp : old;
    const [i, j] = [positionsOf(rowNames).get(row as string), positionsOf(columnNames).get(column as string)];
    return (j as number) * rowNames.length + (i as number);
  };
  coefficients.sort((a, b) => Number(a.before === 0) - Number(b.before === 0) || rank(a) - rank(b));
  return [
    ...[...texts.row.values(), ...texts.column.values()].flat(),
    ...coefficients.map((change) => went(`coefficient of ${change.column} in ${change.row}`, change)),
  ];
}

/** How a step model's last LP came to differ from the last that had an optimum, and the variables behind that. */
export function originOf(course: Course, part: Part): { text: string; variables: string[]; from: number } {
  const { last } = course;
  const good = course.latest((pass) => pass.optimum !== undefined, last.iteration - 1);
  const reads = last.event('lp.generated')?.reads ?? [];
  const inputs = inputsOf(course, ['iterative', 'reestimated', 'data'], reads, good);
  if (!good) {
    const own = inputs.filter(({ kind }) => kind !== 'data');
    const text = own.length > 0 ? `It is the first LP, made with ${listed(own.map(valueText))}.` : '';
    return { text, variables: own.map(({ name }) => name), from: last.iteration };
  }
  const changed = inputs.filter(({ was }) => was !== undefined);
  const changes = changesIn(good.lp as Lp, last.lp as Lp, part);
  const text = sentences(
    `The LP of iteration ${good.iteration} had an optimum.`,
    changes.length > 0 && `Since then ${listed(changes, 3)}.`,
    changed.length > 0 && `Of what the LP is made from, ${listed(changed.map(changeText), 3)}.`,
  );
  return { text, variables: changed.map(({ name }) => name), from: good.iteration };
}
