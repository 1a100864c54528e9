import { expect, it } from 'vitest';
import { opinionOf } from '../../../analysis/audit/second-opinion.ts';
import { LpDraft } from '../../../model/lp/builder.ts';

/** The least of `1e10·slack + x`, with the slack at least 0 and x at least 1. */
const draft = new LpDraft();
draft.column('slack', { cost: 1e10 });
draft.column('x', { cost: 1, lower: 1 });
const lp = draft.finish();

const at = (slack, x) => ({
  objective: 1e10 * slack + x,
  values: Float64Array.of(slack, x),
  duals: new Float64Array(),
});
const verdict = (logged, other) => {
  const outcome = typeof other === 'string' ? { status: other } : { status: 'optimal', optimum: other };
  return Object.keys(opinionOf(lp, { type: 'lp.solved', optimum: logged }, outcome, 1e-6))[0];
};

it.each([
  ['the same optimum', at(0, 1), at(0, 1), 'agrees'],
  ['a gain that comes only from rounding a costly bound', at(0, 1), at(-1e-10, 1), 'agrees'],
  ['a gain from breaking a bound', at(0, 1), at(0, 0.5), 'doubt'],
  ['a worse point', at(0, 1), at(0, 2), 'doubt'],
  ['"infeasible" against a certified optimum', at(0, 1), 'infeasible', 'doubt'],
  ['a failure of its own', at(0, 2), 'failed', 'doubt'],
  ['a better point', at(0, 2), at(0, 1), 'refutes'],
  ['a feasible point against an infeasible one', at(0, 0), at(0, 1), 'refutes'],
])('a second solver that gives %s', (_, logged, other, expected) => {
  expect(verdict(logged, other)).toBe(expected);
});
