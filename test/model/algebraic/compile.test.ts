import { describe, expect, test } from 'vitest';
import { readNl } from '../../../model/nl/read.ts';
import { nlText } from '../nl/sample.ts';
import { denseJacobian, hessianTimes } from './dense.ts';

const compile = (parts) => readNl(nlText({ variables: 2, ...parts }), 'sample.nl');
const at = (...values) => Float64Array.from(values);

describe('linear parts', () => {
  test.each([
    ['sums, negations and multiples', 'o16 o2 n3 o1 v0 o3 v1 n4', [-3, 0.75]],
    ['a linear defined variable', 'o2 v2 n2', [2, 10]],
    ['a first power', 'o5 v2 n1', [1, 5]],
    ['a factor that folds to a constant', 'o2 o39 n16 v1', [0, 4]],
    ['an if with a constant condition', 'o35 o22 n1 n2 v0 o43 v1', [1, 0]],
    ['curves that cancel', 'o0 v0 o1 o41 v1 o41 v1', [1, 0]],
  ])('stay linear through %s', (_, row, slopes) => {
    const problem = compile({ defined: ['o0 v0 o2 n5 v1'], rows: [row] });
    expect([...problem.nonlinearRow, ...problem.nonlinearVariable]).toEqual([0, 0, 0]);
    expect(denseJacobian(problem, at(7, 9))).toEqual([slopes]);
  });

  test('of a non-linear row leave their variables linear', () => {
    const problem = compile({ rows: ['o2 n2 o54 3 v0 o44 v1 v1'] });
    expect([...problem.nonlinearVariable]).toEqual([0, 1]);
    expect(problem).toMatchObject({ nonlinearObjective: false, hasKinks: false });
    expect(denseJacobian(problem, at(3, 0))).toEqual([[2, 4]]);
  });

  test('inside a curve keep the digits of a difference', () => {
    const problem = compile({ objective: 'o77 o0 o2 n0.1 o1 v0 n1e15 v1' });
    expect(problem.evaluate(at(1e15 + 1, 0)).objective).toBe(0.1 * 0.1);
  });
});

describe('at the edge of a domain', () => {
  test.each([
    ['x^2', 'o5 v0 n2', 0, 0, 2],
    ['x^0', 'o5 v0 n0', 1, 0, 0],
    ['x^3', 'o5 v0 n3', 0, 0, 0],
    ['x^1.5', 'o5 v0 n1.5', 0, 0, 0],
    ['x^y with y = 2', 'o5 v0 v1', 0, 0, 2],
    ['x·√x', 'o2 v0 o39 v0', 0, 0, 0],
    ['√(x²)', 'o39 o77 v0', 0, 0, 0],
    ['if x > 0 then x·log x else 3x + x²', 'o35 o29 v0 n0 o2 v0 o43 v0 o0 o2 n3 v0 o77 v0', 0, 3, 2],
    ['max(√x, 1)', 'o12 2 o39 v0 n1', 1, 0, 0],
    ['if x > 0 and log x > 0 then 1 else x', 'o35 o21 o29 v0 n0 o29 o43 v0 n0 n1 v0', 0, 1, 0],
  ])('%s has a value and derivatives at x = 0', (_, objective, value, slope, curvature) => {
    const problem = compile({ objective });
    const result = problem.differentiate(at(0, 2));
    expect([result.objective, ...result.gradient]).toEqual([value, slope, 0]);
    expect(hessianTimes(problem, at(0, 2), [1, 1])).toEqual([curvature, 0]);
    expect(problem.explainFailure(at(0, 2))).toBeUndefined();
  });

  test.each([
    ['o2 v0 o43 v0', 'log(x0) has no finite value: it is log(0) at x0 = 0'],
    ['o44 o3 n-1 v0', '(-1) / x0 has no finite value: it is (-1) / 0 at x0 = 0'],
    ['o39 o1 v0 v1', 'sqrt(x0 - x1) has no finite value: it is sqrt(-2) at x0 = 0, x1 = 2'],
    ['o2 v1 o39 o2 n3 v0', 'sqrt(3 * x0) has no finite slope: it is sqrt(0) at x0 = 0'],
    ['o35 o29 v0 n0 o43 v0 o51 v1', 'asin(x1) has no finite value: it is asin(2) at x1 = 2'],
    ['o35 o29 o43 v0 n0 n1 n2', 'log(x0) has no finite value: it is log(0) at x0 = 0'],
    ['o0 v0 o43 n-1', 'log(-1) has no finite value: it is log(-1)'],
  ])('the failure of %s is named', (row, message) => {
    expect(compile({ rows: ['v0', row] }).explainFailure(at(0, 2))).toBe(`In row c1, ${message}.`);
  });

  test('a failure in one row does not spread to another that shares its variables', () => {
    const problem = compile({ rows: ['o39 o16 v0', 'o2 v0 v1'] });
    expect([...problem.differentiate(at(1, 2)).jacobian]).toEqual([NaN, 2, 1]);
    expect(hessianTimes(problem, at(1, 2), [1, 0], 0, [0, 1])).toEqual([0, 1]);
  });
});

test('results do not depend on the calls made before', () => {
  const problem = compile({ objective: 'o2 o44 v0 o41 o2 v0 v1' });
  const first = problem.differentiate(at(1, 2));
  const expected = hessianTimes(problem, at(1, 2), [3, 4]);
  const multiply = problem.hessian(at(1, 2), 1, at());
  problem.differentiate(at(NaN, 5));
  const product = at(0, 0);
  multiply(at(3, 4), product);
  expect([...product]).toEqual(expected);
  expect(problem.differentiate(at(1, 2))).toEqual(first);
});

describe('size', () => {
  test('an expression 100,000 deep is read, differentiated and explained', () => {
    const problem = compile({ objective: `${'o15 o0 v1 '.repeat(50_000)}o39 v0` });
    const { objective, gradient } = problem.differentiate(at(4, 1));
    expect([objective, ...gradient]).toEqual([50_002, 0.25, 50_000]);
    expect(hessianTimes(problem, at(4, 1), [1, 0])).toEqual([-1 / 32, 0]);
    expect(problem.explainFailure(at(-4, 1))).toContain('sqrt(x0) has no finite value');
  });

  test('defined variables that double at each level are not expanded', () => {
    const defined = Array.from({ length: 100 }, (_, k) => `o0 v${k + 1} v${k + 1}`);
    const problem = compile({ defined, rows: ['v101', 'o15 v101'] });
    expect(denseJacobian(problem, at(0, 1))).toEqual([
      [0, 2 ** 100],
      [0, 2 ** 100],
    ]);
  });

  test('sharing that expands past the limit is refused', () => {
    const wide = `o54 10000 ${Array(10_000).fill('v0').join(' ')}`;
    expect(() => compile({ defined: [wide], rows: Array(5001).fill('v2') })).toThrow(
      /more than 50000000 terms/,
    );
  });
});
