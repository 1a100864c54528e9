import fc from 'fast-check';
import { expect, it } from 'vitest';
import { changeText, digitsToTell, numberText, percentText } from '../../../debugger-ui/client/format.ts';
import { linearScale, logScale, tickLabels } from '../../../debugger-ui/client/plots/y-scale.ts';

const SEEDED = { seed: 1, numRuns: 500 };
const ordinary = fc.double({ min: -1e90, max: 1e90, noNaN: true }).filter((value) => Math.abs(value) > 1e-90);

it.each([
  [84.69999999999999, '84.7'],
  [-0, '0'],
  [-1.1102230246251565e-16, '−1.11e-16'],
  [290002245.3, '290002245'],
  ['-Infinity', '−∞'],
  ['NaN', 'NaN'],
  [null, '–'],
])('writes %s as %s', (value, text) => {
  expect(numberText(value)).toBe(text);
});

it('keeps every number short, and true to four digits', () => {
  fc.assert(
    fc.property(ordinary, (value) => {
      const text = numberText(value);
      expect(text.length).toBeLessThanOrEqual(12);
      expect(Math.abs(Number(text.replace('−', '-')) / value - 1)).toBeLessThan(6e-4);
    }),
    SEEDED,
  );
});

it('never shows a failing value as equal to its goal', () => {
  expect(numberText(84.99999999, digitsToTell(84.99999999, 85))).toBe('84.99999999');
});

it('leaves a change blank only when there is none', () => {
  expect([0, 1e-300, 'NaN'].map(changeText)).toEqual(['', '+1e-300', 'NaN']);
  expect([percentText(1, 0), percentText(1, -4), percentText(1e-9, 1)]).toEqual(['', '+25%', '< 0.01%']);
});

it('has room on either scale for every value, with a distance of zero below all others', () => {
  fc.assert(
    fc.property(fc.array(ordinary, { minLength: 1 }), (values) => {
      const distances = [0, ...values.map(Math.abs)];
      for (const [{ place, range }, shown] of [
        [linearScale(values), values],
        [logScale(distances), distances],
      ]) {
        expect(shown.filter((value) => !(place(value) > range[0] && place(value) < range[1]))).toEqual([]);
      }
      const { place } = logScale(distances);
      expect(place(0)).toBeLessThan(Math.min(...distances.slice(1).map(place)));
    }),
    SEEDED,
  );
});

it('gives close ticks different labels', () => {
  expect(tickLabels([1000.0001, 1000.0002])).toEqual(['1000.0001', '1000.0002']);
  expect(tickLabels([0, 2.5e6, 5e6])).toEqual(['0', '2.5e6', '5e6']);
});
