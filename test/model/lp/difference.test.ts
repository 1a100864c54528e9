import fc from 'fast-check';
import { expect, it } from 'vitest';
import { differenceOf } from '../../../model/lp/difference.ts';

const small = fc.constantFrom(0, 0, 1, 2);
const drawnLp = fc.record({
  rows: fc.shuffledSubarray([0, 1, 2, 3]),
  columns: fc.shuffledSubarray([0, 1, 2, 3]),
  grid: fc.array(fc.array(small, { minLength: 5, maxLength: 5 }), { minLength: 5, maxLength: 5 }),
});

/** The grid's last row holds the costs, and its last column the rows' upper bounds. */
function lpOf({ rows, columns, grid }) {
  const entries = columns.map((j) => rows.flatMap((i, k) => (grid[i][j] ? [[k, grid[i][j]]] : [])));
  const zeros = (list) => new Float64Array(list.length);
  return {
    ...{ sense: 'min', offset: 0, integer: new Uint8Array(columns.length) },
    ...{ columnLower: zeros(columns), columnUpper: zeros(columns), rowLower: zeros(rows) },
    rowNames: rows.map((i) => `r${i}`),
    columnNames: columns.map((j) => `c${j}`),
    cost: Float64Array.from(columns, (j) => grid[4][j]),
    rowUpper: Float64Array.from(rows, (i) => grid[i][4]),
    starts: Int32Array.from({ length: columns.length + 1 }, (_, k) => entries.slice(0, k).flat().length),
    entryRows: Int32Array.from(entries.flat(), ([k]) => k),
    entryValues: Float64Array.from(entries.flat(), ([, value]) => value),
  };
}

it('the difference of two LPs is that of their dense tables, however rows and columns move', () => {
  const property = fc.property(drawnLp, drawnLp, (now, old) => {
    const expected = [];
    const compare = (what, i, j) => {
      const [before, after] = [old.grid[i][j], now.grid[i][j]];
      if (before !== after)
        expected.push([what, i < 4 ? `r${i}` : null, j < 4 ? `c${j}` : null, before, after]);
    };
    for (const [what, one, other] of [
      ['added', now, old],
      ['removed', old, now],
    ]) {
      for (const i of one.rows) if (!other.rows.includes(i)) expected.push([what, `r${i}`, null, null, null]);
      for (const j of one.columns)
        if (!other.columns.includes(j)) expected.push([what, null, `c${j}`, null, null]);
    }
    const [rows, columns] = ['rows', 'columns'].map((axis) => now[axis].filter((k) => old[axis].includes(k)));
    for (const i of rows) compare('upper', i, 4);
    for (const j of columns) compare('cost', 4, j);
    for (const i of rows) for (const j of columns) compare('coefficient', i, j);

    const { changes, implied, rowChanged } = differenceOf(lpOf(old), lpOf(now));
    const found = changes.map(({ what, row, column, before, after }) => [what, row, column, before, after]);
    expect(found.map(String).sort()).toEqual(expected.map(String).sort());
    const rowText = (lp, i) =>
      String(lp.grid[i].map((value, j) => (j === 4 || lp.columns.includes(j) ? value : 0)));
    expect([...rowChanged]).toEqual(
      now.rows.map((i) => Number(!old.rows.includes(i) || rowText(now, i) !== rowText(old, i))),
    );

    const entries = (lp) => lp.rows.flatMap((i) => lp.columns.map((j) => [i, j, lp.grid[i][j]]));
    const unshared = (lp) =>
      entries(lp).filter(([i, j, value]) => value && !(rows.includes(i) && columns.includes(j)));
    expect(
      implied.map(({ row, column, before, after }) => `${row} ${column} ${before} ${after}`).sort(),
    ).toEqual(
      [
        ...unshared(old).map(([i, j, value]) => `r${i} c${j} ${value} 0`),
        ...unshared(now).map(([i, j, value]) => `r${i} c${j} 0 ${value}`),
      ].sort(),
    );
  });
  fc.assert(property, { seed: 1977, numRuns: 300 });
});
