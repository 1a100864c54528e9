import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNl } from '../../../model/nl/read.ts';
import { nlText } from '../nl/sample.ts';
import { entriesTimes, hessianTimes, weightedGradient } from './dense.ts';

const VARIABLES = 3;
const STEP = 1e-4;

// An independent account of each .nl operator.
const UNARY = {
  15: Math.abs,
  16: (a) => -a,
  37: Math.tanh,
  38: Math.tan,
  39: Math.sqrt,
  40: Math.sinh,
  41: Math.sin,
  42: Math.log10,
  43: Math.log,
  44: Math.exp,
  45: Math.cosh,
  46: Math.cos,
  47: Math.atanh,
  49: Math.atan,
  50: Math.asinh,
  51: Math.asin,
  52: Math.acosh,
  53: Math.acos,
  77: (a) => a * a,
  79: (a) => (1 + Math.tanh(a / 2)) / 2,
};
const BINARY = {
  0: (a, b) => a + b,
  1: (a, b) => a - b,
  2: (a, b) => a * b,
  3: (a, b) => a / b,
  5: (a, b) => a ** b,
  6: (a, b) => Math.max(a - b, 0),
  48: (a, b) => Math.atan2(a + 0, b + 0),
  80: (a, b) => (a < 0 ? -((-a) ** b) : a ** b),
};
const LISTS = { 11: Math.min, 12: Math.max, 54: (...terms) => terms.reduce((a, b) => a + b) };

const operation = (prefix, apply, operands) => ({
  text: [prefix, ...operands.map(({ text }) => text)].join(' '),
  at(values) {
    const inputs = operands.map((operand) => operand.at(values));
    const value = inputs.some(Number.isNaN) ? NaN : apply(...inputs);
    // Near a pole, differences say nothing.
    return Math.abs(value) < 100 ? value : NaN;
  },
});
const constant = (value) => ({ text: `n${value}`, at: () => value });
const from = (table) => fc.constantFrom(...Object.keys(table));

function expressions(leaves) {
  const leaf = fc.oneof(
    { weight: 3, arbitrary: fc.nat(leaves - 1).map((j) => ({ text: `v${j}`, at: (values) => values[j] })) },
    fc.constantFrom(-2, -1, -0.3, 0.5, 1, 1.5, 2, 3, 4).map(constant),
  );
  const grow = (inner) =>
    fc.oneof(
      leaf,
      {
        weight: 3,
        arbitrary: fc.tuple(from(UNARY), inner).map(([o, a]) => operation(`o${o}`, UNARY[o], [a])),
      },
      {
        weight: 5,
        arbitrary: fc
          .tuple(from(BINARY), inner, inner)
          .map(([o, ...ab]) => operation(`o${o}`, BINARY[o], ab)),
      },
      fc.tuple(from(LISTS), inner, inner, inner).map(([o, ...abc]) => operation(`o${o} 3`, LISTS[o], abc)),
      fc
        .tuple(inner, inner, inner)
        .map((abc) => operation('o35 o22 n0.123', (a, b, c) => (a > 0.123 ? b : c), abc)),
    );
  return grow(grow(grow(leaf)));
}

const vector = (length, low, high) =>
  fc.array(
    fc.noBias(fc.integer({ min: low * 1e4, max: high * 1e4 })).map((k) => k / 1e4 + 1.234e-5),
    { minLength: length, maxLength: length },
  );

const cases = fc.record({
  shared: expressions(VARIABLES),
  functions: fc.array(expressions(VARIABLES + 1), { minLength: 2, maxLength: 2 }),
  point: vector(VARIABLES, -0.5, 1.6),
  direction: vector(VARIABLES, -1, 1),
  weights: vector(2, -2, 2),
});

/** The slope of `f` at 0, or NaN where two step lengths or the two sides disagree, as near a kink. */
function difference(f) {
  const [far, near] = [STEP, STEP / 2].map((h) => (f(h) - f(-h)) / (2 * h));
  const bend = Math.abs(f(STEP) - 2 * f(0) + f(-STEP)) / STEP;
  return Math.abs(far - near) < 1e-6 * (1 + Math.abs(near)) && bend < 1e-2 ? near : NaN;
}

const expectClose = (actual, expected, tolerance) =>
  expect(Math.abs(actual - expected)).toBeLessThan(tolerance * (1 + Math.abs(expected)));

test('values, slopes and Hessian products agree with finite differences on generated expressions', () => {
  let curved = 0;
  fc.assert(
    fc.property(cases, ({ shared, functions: [objective, row], point, direction, weights }) => {
      const along = (t) => Float64Array.from(point, (x, j) => x + t * direction[j]);
      const truth = (t) => {
        const values = [...along(t), shared.at(along(t))];
        return weights[0] * objective.at(values) + weights[1] * row.at(values);
      };
      const slope = difference(truth);
      fc.pre(!Number.isNaN(slope));
      const text = nlText({
        variables: VARIABLES,
        defined: [shared.text],
        objective: objective.text,
        rows: [row.text],
      });
      const problem = readNl(text, 'generated.nl');
      const gradientAt = (t) => weightedGradient(problem, along(t), weights[0], [weights[1]]);

      const values = problem.evaluate(along(0));
      expectClose(weights[0] * values.objective + weights[1] * values.rows[0], truth(0), 1e-7);
      // Such as sqrt(x − x), which is constant and yet at the edge of a domain.
      fc.pre(problem.explainFailure(along(0)) === undefined);
      expectClose(
        gradientAt(0).reduce((total, g, j) => total + g * direction[j], 0),
        slope,
        1e-5,
      );

      const product = hessianTimes(problem, along(0), direction, weights[0], [weights[1]]);
      const expected = product.map((_, j) => difference((t) => gradientAt(t)[j]));
      fc.pre(!expected.some(Number.isNaN));
      for (let j = 0; j < VARIABLES; j++) expectClose(product[j], expected[j], 1e-5);
      const fromEntries = entriesTimes(problem, along(0), direction, weights[0], [weights[1]]);
      for (let j = 0; j < VARIABLES; j++) expectClose(fromEntries[j], expected[j], 1e-5);
      if (expected.some((entry) => Math.abs(entry) > 1e-3)) curved++;
    }),
    { seed: 1977, numRuns: 3000 },
  );
  expect(curved).toBeGreaterThan(1500);
}, 60_000);
