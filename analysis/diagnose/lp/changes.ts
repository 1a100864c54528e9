import type { Lp } from '../../../model/lp/lp.ts';
import { positionsOf } from '../../../model/lp/solution.ts';
import type { Course } from '../course.ts';
import { changeText, inputsOf, valueText } from '../inputs.ts';
import { fromTo, listed, sentences } from '../wording.ts';
import { forEachEntry } from './entries.ts';

/** The rows and columns of an LP that a finding is about. */
export interface Part {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
}

/** What differs between two LPs within a part. Costs count when the part has no rows, as a ray has not. */
function changesIn(old: Lp, lp: Lp, part: Part): string[] {
  const changes: string[] = [];
  const note = (what: string, was: number, now: number): void => {
    if (was !== now) changes.push(`${what} went ${fromTo(was, now)}`);
  };
  for (const of of ['row', 'column'] as const) {
    const [before, after] = [positionsOf(old[`${of}Names`]), positionsOf(lp[`${of}Names`])];
    for (const name of part[`${of}s`]) {
      const [was, now] = [before.get(name), after.get(name) as number];
      if (was === undefined) changes.push(`the ${of} ${name} is new`);
      else {
        note(`the lower limit of ${name}`, old[`${of}Lower`][was], lp[`${of}Lower`][now]);
        note(`the upper limit of ${name}`, old[`${of}Upper`][was], lp[`${of}Upper`][now]);
        if (of === 'column' && part.rows.length === 0)
          note(`the cost of ${name}`, old.cost[was], lp.cost[now]);
      }
    }
  }
  const [rows, columns] = [new Set(part.rows), new Set(part.columns)];
  const entriesOf = (one: Lp): Map<string, number> => {
    const entries = new Map<string, number>();
    forEachEntry(one, (i, j, value) => {
      const [row, column] = [one.rowNames[i], one.columnNames[j]];
      if (rows.size > 0 ? rows.has(row) : columns.has(column)) entries.set(`${column} in ${row}`, value);
    });
    return entries;
  };
  const [before, after] = [entriesOf(old), entriesOf(lp)];
  for (const place of new Set([...before.keys(), ...after.keys()])) {
    note(`the coefficient of ${place}`, before.get(place) ?? 0, after.get(place) ?? 0);
  }
  return changes;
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
