import fc from 'fast-check';
import { expect, it } from 'vitest';
import { along, spread } from '../../../analysis/check/ranges.ts';
import { simplerValues, simplest } from '../../../analysis/check/simpler.ts';

const ranges = fc
  .tuple(
    fc.integer({ min: -9999, max: 9999 }),
    fc.integer({ min: 1, max: 9999 }),
    fc.integer({ min: -12, max: 12 }),
    fc.boolean(),
  )
  .map(([low, width, power, stepped]) =>
    [low, low + width, ...(stepped ? [Math.ceil(width / 7)] : [])].map((number) =>
      Number(`${number}e${power}`),
    ),
  );
const fractions = fc.integer({ min: 0, max: 1e9 }).map((n) => n / 1e9);

it('shrinks within the range and its steps, in few moves, wherever the failing values lie', () => {
  const property = fc.property(ranges, fractions, fractions, fractions, (range, at, ownAt, reach) => {
    const [low, high, step] = range;
    const quantity = { range, own: low + (3 * ownAt - 1) * (high - low) };
    const visited = [simplest(quantity)];
    const first = along(range, at, false);
    const fails = (value) => Math.abs(value - first) <= reach ** 4 * (high - low);
    for (let value = first; value !== undefined; ) {
      visited.push(value);
      expect(visited.length).toBeLessThan(16);
      value = simplerValues(value, quantity).find(fails);
    }
    for (const value of visited) {
      expect(value >= low && value <= high).toBe(true);
      if (step) expect((value - low) / step).toBeCloseTo(Math.round((value - low) / step), 6);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("tends to the model's own value, or else to a round one at the nearer end", () => {
  expect(simplest({ own: 4.375, range: [4, 5] })).toBe(4.375);
  expect(simplest({ own: 200, range: [312.5, 999] })).toBe(400);
  expect(simplest({ own: null, range: [-3, 8] })).toBe(0);
});

it('spreads readable values over a range', () => {
  expect(spread([-0.3, 0.3, 0.1], 11)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  expect(spread([0, 1], 6)).toEqual([0, 0.2, 0.4, 0.6, 0.8, 1]);
  expect(spread([0.01, 100], 5)).toEqual([0.01, 0.1, 1, 10, 100]);
});
