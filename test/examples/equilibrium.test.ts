import { expect, it } from 'vitest';
import { openLog, run } from '../../index.ts';

const BY_ROOT_FINDING = {
  rental: 1.373471,
  price1: 1.399111,
  price2: 1.093076,
  output1: 24.94247,
  output2: 54.37817,
};
const SHARES = [1e-5, 1e-3, 0.01, ...Array.from({ length: 19 }, (_, k) => (k + 1) / 20), 0.99, 0.9999];

async function largestMiss(rich, rule) {
  const set = { weight: { rich, poor: 1 - rich } };
  const { status, values } = await run(openLog(':memory:'), 'example:equilibrium', { set, rule });
  expect(status).toBe('converged');
  return Math.max(
    ...Object.entries(BY_ROOT_FINDING).map(([name, value]) => Math.abs(values[name] / value - 1)),
  );
}

it.each(SHARES)(
  'gives the five Shoven-Whalley values when the rich start with a weight of %d',
  async (rich) => {
    expect(await largestMiss(rich)).toBeLessThan(1e-4);
  },
);

// From here their first extrapolation points at a negative weight.
it.each(['adaptive', 'secant', 'aitken', 'anderson'])('gives the same under %s', async (rule) => {
  expect(await largestMiss(0.3, rule)).toBeLessThan(1e-4);
  expect(await largestMiss(0.5, rule)).toBeLessThan(1e-4);
});
