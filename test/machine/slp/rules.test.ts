import { branch } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../../machine/history.ts';
import { stepView } from '../../../machine/slp/step-view.ts';
import { adjustments, bowl, solve, valley } from './models.ts';

const RULES = ['move-limit', 'trust-region', 'curvature'];

describe('the three rules', () => {
  it('move-limit zigzags around an optimum that is no vertex, and a branch to curvature lands', async () => {
    const { status, log, run, history } = await solve(bowl, { rule: 'move-limit', maxIterations: 30 });
    expect(status).toBe('iteration-limit');
    const [a, b, c] = adjustments(history)
      .slice(-3)
      .map(({ values }) => values.x[0]);
    expect((b - a) * (c - b)).toBeLessThan(-0.1);

    const landed = await branch(log, run, { at: 20, rule: 'curvature' });
    expect(landed).toMatchObject({ status: 'converged', values: { x: expect.closeTo(1.4, 6) } });
    expect(landed.iterations).toBeLessThanOrEqual(26);
  });

  it('trust-region converges there too, in more iterations than curvature', async () => {
    const [first, second] = [await solve(bowl, { rule: 'trust-region' }), await solve(bowl)];
    expect(first).toMatchObject({ status: 'converged', values: { y: expect.closeTo(0.7, 5) } });
    expect(first.iterations).toBeGreaterThan(3 * second.iterations);
  });

  it.each(RULES)('a branch from %s takes up any other from the same point', async (rule) => {
    const { log, run, history } = await solve(valley, { rule, maxIterations: 12 });
    const { objective } = await solve(valley);
    for (const other of RULES.filter((name) => name !== rule)) {
      for (const at of [0, 4]) {
        const child = await branch(log, run, {
          at,
          rule: other,
          maxIterations: other === 'curvature' ? 60 : 8,
        });
        const next = History.of(log, child.run).stateAfter(at + 1);
        expect(next.adjustment.reason).toMatch(`${other} takes over`);
        expect(next.iterative.x).toEqual(history.stateAfter(at).iterative.x);
        if (other === 'curvature')
          expect(child).toMatchObject({ status: 'converged', objective: expect.closeTo(objective, 3) });
      }
    }
  });

  it('a branch that sets a variable goes on from there', async () => {
    const { log, run } = await solve(bowl);
    const child = await branch(log, run, { at: 1, set: { x: -50 } });
    expect(History.of(log, child.run).stateAfter(2).iterative.x[0]).toBe(-50);
    expect(child).toMatchObject({ status: 'converged', values: { x: expect.closeTo(1.4, 6) } });
  });
});

describe('the log', () => {
  it('holds every LP, and every rejected step with the point unmoved and the bounds narrower', async () => {
    const { history, iterations, lpSolves } = await solve(valley, {
      rule: 'trust-region',
      maxIterations: 40,
    });
    expect(lpSolves).toBe(iterations);
    const rejected = adjustments(history).filter(
      ({ step, reason }) => step === 'rejected' && /merit/.test(reason),
    );
    expect(rejected.length).toBeGreaterThan(0);
    for (const { iteration } of rejected) {
      const [before, after] = [iteration - 1, iteration].map((k) => stepView(history.stateAfter(k)));
      expect(after.previousStep).toBe('rejected');
      expect(after.stepBounds[0].value).toBe(before.stepBounds[0].value);
      expect(after.stepBounds[0].bound).toBeLessThan(before.stepBounds[0].bound);
    }
  });

  it("shows which step bounds bind, and a row's predicted value beside its true one", async () => {
    const { history } = await solve(valley, { rule: 'move-limit', maxIterations: 1 });
    const { stepBounds, rows } = stepView(history.stateAfter(0));
    expect(stepBounds.map(({ binding }) => binding)).toEqual(['upper', 'lower']);
    const [dx, dy] = stepBounds.map(({ lpValue, value }) => lpValue - value);
    expect(rows[0].actual - rows[0].predicted).toBeCloseTo(dx ** 2 + dy ** 2, 12);
  });
});

it('a solver with no basis falls back to trust-region, and says so', async () => {
  const options = { solver: 'jslp', tolerance: 1e-4 };
  const fallen = await solve(bowl, options);
  expect(fallen).toMatchObject({ status: 'converged', values: { x: expect.closeTo(1.4, 3) } });
  expect(fallen.message).toMatch(/jslp gives no basis, so the rule is trust-region/);
  expect(adjustments(fallen.history)[0].reason).toMatch(/gives no basis/);
  expect(fallen.values).toEqual(
    (await solve(bowl, { ...options, rule: 'trust-region:step=0.9,penalty=1' })).values,
  );
});
