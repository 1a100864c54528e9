import { expect, it } from 'vitest';
import { certify } from '../../../model/lp/certificate.ts';
import { buildLp } from './arbitrary-lp.ts';

const lp = buildLp((draft) => {
  draft.maximise({ a: 2, b: 1 }, 10);
  draft.column('a', { upper: 3 });
  draft.column('b');
  draft.row('total', { a: 1, b: 1 }, { atMost: 5 });
});
const optimum = (objective, values, duals) => ({
  objective,
  values: Float64Array.from(values),
  duals: Float64Array.from(duals),
});

it('passes the optimum', () => {
  const exact = { error: 0 };
  expect(certify(lp, optimum(18, [3, 2], [1]))).toEqual({ ok: true, primal: exact, dual: exact, gap: exact });
});

it.each([
  ['a broken row', optimum(19, [3, 3], [1]), /values are infeasible.*row "total"/],
  ['a broken bound', optimum(19, [4, 1], [1]), /values are infeasible.*column "a"/],
  ['a value that is NaN', optimum(18, [3, Number.NaN], [1]), /values are infeasible.*column "b"/],
  ['a dual that is too small', optimum(18, [3, 2], [0.5]), /duals are infeasible.*column "b"/],
  ['a dual that is NaN', optimum(18, [3, 2], [Number.NaN]), /duals are infeasible/],
  ['a dual that is too large', optimum(18, [3, 2], [1.5]), /misses the bound.*column "b"/],
  ['a point that is not the best', optimum(17, [2, 3], [1]), /misses the bound.*column "a"/],
  ['a misstated objective', optimum(18.001, [3, 2], [1]), /misses the bound/],
  ['a missing value', optimum(18, [3], [1]), /one value for each column/],
])('fails %s', (_, claimed, fault) => {
  expect(certify(lp, claimed)).toMatchObject({ ok: false, fault: expect.stringMatching(fault) });
});

it('wants whole numbers in integer columns, and asks nothing of their reduced costs', () => {
  const whole = { ...lp, integer: Uint8Array.of(1, 0) };
  expect(certify(whole, optimum(17, [2, 3], [1])).ok).toBe(true);
  expect(certify(whole, optimum(17.5, [2.5, 2.5], [1])).primal.worst).toEqual({ kind: 'column', name: 'a' });
});

it('does not multiply rounding in a dual by a distant bound', () => {
  const distant = { ...lp, columnUpper: Float64Array.of(3, 1e18) };
  expect(certify(distant, optimum(18, [3, 2], [1 - 1e-15])).ok).toBe(true);
});
