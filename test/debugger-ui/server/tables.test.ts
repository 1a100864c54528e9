import fc from 'fast-check';
import { expect, it } from 'vitest';
import { abridge } from '../../../debugger-ui/server/reading/abridge.ts';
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
