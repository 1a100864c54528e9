import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.ts';
import { adjustments, problem, solve } from './models.ts';

/** The pool's quality starts where no mix of its feeds can reach, so the pool empties and its quality is hidden. */
const pool = (price) =>
  problem(({ variable, sum, maximise, subjectTo }) => {
    const feeds = [variable('a', { lower: 0, upper: 50 }), variable('b', { lower: 0, upper: 50 })];
    const flow = variable('flow', { lower: 0, upper: 100 });
    const quality = variable('quality', { lower: 0, upper: 10, start: 9 });
    maximise(flow.times(price).minus(sum(feeds)));
    subjectTo('volume', sum(feeds).equals(flow));
    subjectTo('mix', feeds[0].times(3).plus(feeds[1].times(3.5)).equals(quality.times(flow)));
  });

const reasons = ({ history }) => adjustments(history).map(({ reason }) => reason);

describe('an optimum with an empty pool', () => {
  it('is left, if filling the pool pays', async () => {
    expect(await solve(pool(2))).toMatchObject({ status: 'converged', objective: expect.closeTo(100, 5) });
  });

  it('is tried again from a refilled pool, and kept if that does not pay', async () => {
    const result = await solve(pool(0.5));
    expect(result).toMatchObject({ status: 'converged', objective: expect.closeTo(0, 6) });
    expect(reasons(result).join()).toMatch(/factors at their bounds hide quality/);
  });

  it('is not left when the iteration limit would strand the run', async () => {
    for (let maxIterations = 10; maxIterations < 40; maxIterations += 3) {
      expect((await solve(pool(0.5), { maxIterations })).status, `${maxIterations}`).toBe('converged');
    }
  });
});

it.skipIf(!hasSharedData())('a run ends at the best optimum that it has seen', async () => {
  let returns = 0;
  for (const name of ['pooling_adhya1stp', 'wastewater14m1']) {
    const result = await solve(sharedPath('data', 'nl', `${name}.nl`));
    expect(result.status, name).toBe('converged');
    for (const { reason, iteration } of adjustments(result.history)) {
      if (/back to/.test(reason)) returns++;
      if (!/hide/.test(reason)) continue;
      const { objective } = result.history.stateAfter(iteration - 1);
      expect(result.objective, name).toBeLessThan(objective + 1e-4 * Math.max(1, Math.abs(objective)));
    }
  }
  expect(returns).toBeGreaterThan(0);
});
