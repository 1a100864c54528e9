import { type Lp, type LpOptimum, rowActivities } from '../../../model/lp/lp.ts';
import { forEachEntry, sideOf } from './entries.ts';

/** Binding rows that say the same thing, so that their price can be split between them in any way. */
export function twinRows(lp: Lp, { values, duals }: LpOptimum): number[][] {
  const binds = rowActivities(lp, values).map((level, i) => sideOf(level, lp.rowLower[i], lp.rowUpper[i]));
  const leading = new Float64Array(duals.length);
  const shapes = lp.rowNames.map(() => '');
  forEachEntry(lp, (i, j, value) => {
    if (binds[i] === 0 || value === 0) return;
    leading[i] ||= value;
    shapes[i] += `${j}:${Math.fround(value / leading[i])} `;
  });
  const groups = new Map<string, number[]>();
  shapes.forEach((shape, i) => {
    if (groups.has(shape)) groups.get(shape)?.push(i);
    else if (shape !== '') groups.set(shape, [i]);
  });
  const largest = duals.reduce((most, dual) => Math.max(most, Math.abs(dual)), 0);
  const isPriced = (i: number): boolean => Math.abs(duals[i]) > 1e-6 * largest + 1e-9;
  // A floor and a ceiling that meet are one equation, and each keeps the price of its own sign.
  const facing = (i: number): number =>
    lp.rowLower[i] === lp.rowUpper[i] ? 0 : binds[i] * Math.sign(leading[i]);
  return [...groups.values()].flatMap((rows) => {
    const priced = rows.find(isPriced);
    if (priced === undefined) return [];
    const twins = rows.filter((i) => i !== priced && facing(i) * facing(priced) >= 0);
    return twins.length > 0 ? [[priced, ...twins]] : [];
  });
}
