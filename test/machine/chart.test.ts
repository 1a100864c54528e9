import { openLog, run } from 'relinear';
import { describe, expect, it } from 'vitest';
import { evolve, ForbiddenEvent } from '../../machine/evolve.ts';
import { History } from '../../machine/history.ts';
import { encode } from '../../store/codec.ts';

const log = openLog();
const moments = [...History.of(log, (await run(log, 'example:blend')).run).replay()];

const PASS = [
  'variables.reestimated',
  'lp.generated',
  'lp.solved',
  'solution.read',
  'postLp.calculated',
  'solution.tested',
];

describe('the chart', () => {
  it("takes the steps of the paper's Figure 2.2, with one event for each", () => {
    expect(moments.map(({ event }) => event.type)).toEqual([
      'run.started',
      'data.loaded',
      'variables.initialised',
      ...[0, 1, 2, 3].flatMap(() => [...PASS, 'variables.adjusted']),
      ...PASS,
      'solution.finalised',
    ]);
  });

  it('allows no other kind of step at any point', () => {
    for (const [i, { state }] of moments.entries()) {
      for (const { event } of moments.filter(({ event }) => event.type !== moments[i + 1]?.event.type)) {
        const iteration = state.iteration + (event.type === 'variables.adjusted' ? 1 : 0);
        expect(() => evolve(state, { ...event, iteration })).toThrow(ForbiddenEvent);
      }
    }
  });

  it('refuses an event from another iteration', () => {
    expect(() => evolve(moments[2].state, { ...moments[3].event, iteration: 1 })).toThrow(/where 0 is due/);
  });
});

describe('evolve', () => {
  it('leaves its arguments as they were, and gives a frozen state', () => {
    for (const [i, { event }] of moments.slice(1).entries()) {
      const before = encode([moments[i].state, event]);
      const next = evolve(moments[i].state, event);
      expect(encode([moments[i].state, event])).toBe(before);
      expect(Object.isFrozen(next) && Object.isFrozen(next.iterative)).toBe(true);
    }
  });

  it('shares what an event does not change', () => {
    expect(moments.at(-1).state.data).toBe(moments[1].state.data);
  });
});
