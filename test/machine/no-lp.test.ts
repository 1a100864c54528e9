import { branch, defineModel, openLog, run } from 'relinear';
import { describe, expect, it } from 'vitest';
import { evolve, ForbiddenEvent } from '../../machine/evolve.ts';
import { History } from '../../machine/history.ts';
import { market } from '../no-lp-model.ts';

const log = openLog();
const result = await run(log, market(), { rule: 'secant' });
const moments = [...History.of(log, result.run).replay()];

describe('a pass with no LP', () => {
  it('goes from the re-estimate step straight to the post-LP step', () => {
    expect(moments.slice(3, 8).map(({ event }) => event.type)).toEqual([
      'variables.reestimated',
      'postLp.calculated',
      'solution.tested',
      'variables.adjusted',
      'variables.reestimated',
    ]);
    expect(result).toMatchObject({ status: 'converged', lpSolves: 0, solver: 'none', objective: null });
    expect(result.values.price).toBeCloseTo(20, 6);
    expect(Object.keys(moments[0].event.versions).sort()).toEqual(['node', 'relinear']);
  });

  it('is allowed only when its event says so', () => {
    const { skipsLp, ...withLp } = moments[3].event;
    expect(skipsLp).toBe(true);
    expect(() => evolve(evolve(moments[2].state, withLp), moments[4].event)).toThrow(ForbiddenEvent);
  });

  it("has the model's own objective, if there is one", async () => {
    const model = market({ objective: ({ iterative, reestimated }) => iterative.price * reestimated.supply });
    expect((await run(log, model, { rule: 'secant' })).objective).toBeCloseTo(200, 4);
  });
});

describe('a model with no LP', () => {
  it('takes no solver', async () => {
    await expect(run(log, market(), { solver: 'highs' })).rejects.toThrow(/has no LP/);
    await expect(branch(log, result.run, { solver: 'jslp' })).rejects.toThrow(/has no LP/);
    await expect(run(log, 'example:blend', { solver: 'none' })).rejects.toThrow(/no solver "none"/);
  });

  it.each([
    ['generate', /needs a "read" step to go with "generate"/],
    ['read', /needs a "generate" step to go with "read"/],
  ])('cannot have only "%s"', (step, message) => {
    expect(() => defineModel({ test: () => ({}), [step]: () => ({}) })).toThrow(message);
  });
});
