import fc from 'fast-check';
import { LpDraft } from '../../../model/lp/builder.ts';

export function buildLp(generate) {
  const draft = new LpDraft();
  generate(draft);
  return draft.finish();
}

const quarters = (most) => fc.integer({ min: -4 * most, max: 4 * most }).map((n) => n / 4);
const reach = fc.oneof(fc.constantFrom(0, 0, Infinity, Infinity), quarters(8).map(Math.abs));

/**
 * Small LPs with every kind of bound and much degeneracy. Bounds are laid around a point, so the LP is
 * feasible unless a row is shifted away from it. Integer columns are bounded, so that a search ends.
 */
export function arbitraryLp({ integers = false, size = 7 } = {}) {
  const column = fc.record({
    point: fc.integer({ min: -5, max: 5 }),
    below: reach,
    above: reach,
    cost: quarters(5),
    integer: integers ? fc.boolean() : fc.constant(false),
  });
  const row = fc.record({
    terms: fc.array(fc.oneof(fc.constant(0), quarters(4)), { minLength: size, maxLength: size }),
    below: reach,
    above: reach,
    shift: fc.oneof({ weight: 12, arbitrary: fc.constant(0) }, { weight: 1, arbitrary: quarters(20) }),
  });
  return fc
    .record({
      sense: fc.constantFrom('minimise', 'maximise'),
      offset: quarters(10),
      columns: fc.array(column, { maxLength: size, size: 'max' }),
      rows: fc.array(row, { maxLength: size, size: 'max' }),
    })
    .map(({ sense, offset, columns, rows }) =>
      buildLp((lp) => {
        lp[sense]({}, offset);
        columns.forEach(({ point, below, above, cost, integer }, j) => {
          const most = integer ? 6 : Infinity;
          const [lower, upper] = [point - Math.min(below, most), point + Math.min(above, most)];
          lp.column(`x${j}`, { cost, integer, lower, upper });
        });
        rows.forEach(({ terms, below, above, shift }, i) => {
          const activity = columns.reduce((sum, { point }, j) => sum + point * terms[j], shift);
          const pairs = columns.map((_, j) => [`x${j}`, terms[j]]);
          lp.row(`r${i}`, pairs, { atLeast: activity - below, atMost: activity + above });
        });
      }),
    );
}
