import fc from 'fast-check';
import { expect, it } from 'vitest';
import { abridge } from '../../../debugger-ui/server/reading/abridge.ts';
import { differenceOf } from '../../../debugger-ui/server/reading/lp-difference.ts';
import { thin } from '../../../debugger-ui/server/reading/thin.ts';
import { windowOn } from '../../../debugger-ui/server/reading/window.ts';

const holds = (...property) => fc.assert(fc.property(...property), { seed: 1977, numRuns: 300 });

it('a window is that part of the wholly sorted table', () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constantFrom(NaN, Infinity, -Infinity));
  const query = fc.record({ order: fc.constantFrom('asc', 'desc'), offset: fc.nat(70), limit: fc.nat(30) });
  holds(fc.array(value, { maxLength: 80, size: 'max' }), query, (values, { order, offset, limit }) => {
    const keep = (i) => i % 5 !== 0;
    const sign = order === 'asc' ? 1 : -1;
    const sorted = [...values.keys()].filter(keep).sort((a, b) => {
      const [x, y] = [values[a], values[b]];
      return Number.isNaN(x) - Number.isNaN(y) || sign * ((x > y) - (x < y));
    });
    const source = { names: values.map(String), keys: { value: (i) => values[i] }, keep, row: (i) => i };
    expect(windowOn(source, { sort: 'value', order, offset, limit })).toEqual({
      total: sorted.length,
      offset,
      rows: sorted.slice(offset, offset + limit),
    });
  });
});

it('thinning keeps the whole height of an oscillation of any period, all along it, and a lone spike', () => {
  holds(
    fc.integer({ min: 2, max: 40 }),
    fc.integer({ min: 5000, max: 9000 }),
    fc.nat(4999),
    (period, count, spike) => {
      const values = Array.from({ length: count }, (_, k) => (k % period === 0 ? 1 : -1));
      const kept = thin([values], 0, count, 200);
      expect(kept.length).toBeLessThanOrEqual(200);
      expect([kept[0], kept.at(-1)]).toEqual([0, count - 1]);
      expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b));
      for (let from = 0; from + 400 < count; from += 400)
        expect(new Set(kept.filter((k) => k >= from && k < from + 400).map((k) => values[k])).size).toBe(2);
      expect(thin([values.with(spike, 9)], 0, count, 200)).toContain(spike);
    },
  );
});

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
  holds(drawnLp, drawnLp, (now, old) => {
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

    const { changes, rowChanged } = differenceOf(lpOf(now), lpOf(old));
    const found = changes.map(({ what, row, column, before, after }) => [what, row, column, before, after]);
    expect(found.map(String).sort()).toEqual(expected.map(String).sort());
    const rowText = (lp, i) =>
      String(lp.grid[i].map((value, j) => (j === 4 || lp.columns.includes(j) ? value : 0)));
    expect([...rowChanged]).toEqual(
      now.rows.map((i) => Number(!old.rows.includes(i) || rowText(now, i) !== rowText(old, i))),
    );
  });
});

it('an abridged event is small whatever its shape, and a small one is unchanged', () => {
  const cube = (depth) => (depth === 0 ? 1.5 : Array(39).fill(cube(depth - 1)));
  const { value, abridged } = abridge({ values: cube(5), type: 'last' });
  expect([abridged, value.type]).toEqual([true, 'last']);
  expect(JSON.stringify(value).length).toBeLessThan(10_000);
  expect(abridge({ x: Float64Array.of(1, 2), y: 'z' })).toEqual({
    value: { x: [1, 2], y: 'z' },
    abridged: false,
  });
});
