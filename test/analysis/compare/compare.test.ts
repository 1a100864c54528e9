import { branch, compare, compareRules, type Log, openLog, run, runs } from 'relinear';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { widestGap } from '../../../analysis/compare/answers.ts';
import { expandRules } from '../../../analysis/compare/sweep.ts';
import { fixedPoint, twoWells } from '../check/models.ts';

let log: Log;
beforeEach(() => {
  log = openLog();
});
afterEach(() => log.close());

describe('stored runs', () => {
  it('finds where a branch parts, what was chosen differently, and that the answers differ', async () => {
    await run(log, 'example:blend', { name: 'paper' });
    await branch(log, 'paper', { name: 'long', at: 1, rule: 'fixed-step:step=600' });
    await branch(log, 'paper', { name: 'over', at: 0, rule: 'fixed-step:step=300' });
    await branch(log, 'paper', { name: 'same', at: 2 });
    const result = compare(log, ['paper', 'long', 'over', 'same']);
    expect(result.runs).toMatchObject([
      { iterations: 5, lpSolves: 5, answer: 1, parting: null },
      { iterations: 3, answer: 1, parting: { iteration: 2, message: 'cracked is 1000 against 600' } },
      { iterations: 4, answer: 2, parting: { iteration: 1, message: 'cracked is 500 against 400' } },
      { iterations: 5, answer: 1, parting: null },
    ]);
    expect(result.settings.map(({ setting }) => setting)).toEqual(['rule']);
    expect(result.sameAnswer).toBe(false);
    expect(result.answers[1].difference).toEqual({ name: 'cracked', value: 1100, other: 1000 });
    expect(compare(log, ['paper', 'over'], { sameWithin: 0.1 }).sameAnswer).toBe(true);
  });

  it('does not take another solver for another path', async () => {
    for (const solver of ['jslp', 'highs']) await run(log, 'example:blend', { name: solver, solver });
    expect(compare(log, ['jslp', 'highs'])).toMatchObject({
      sameAnswer: true,
      runs: [{}, { parting: null }],
    });
  });

  it('says when one run stops where the other goes on', async () => {
    await run(log, 'example:blend', { name: 'whole' });
    await run(log, 'example:blend', { name: 'cut', maxIterations: 2 });
    const { runs, sameAnswer } = compare(log, ['whole', 'cut']);
    expect(runs[1].parting.message).toBe('it stops as iteration-limit where the other goes on');
    expect([runs[1].answer, sameAnswer]).toEqual([null, null]);
  });

  it.each([0.5, 0.9, -0.7, 1.5])('observes the rate of a map with slope %f', async (slope) => {
    await run(
      log,
      fixedPoint((x) => slope * x),
      { name: 'a' },
    );
    const [{ rate }] = compare(log, ['a']).runs;
    expect(rate).toBeCloseTo(Math.abs(slope), 6);
  });

  it('does not take the last digits of zero for answers', async () => {
    for (const x of [1, 7])
      await run(
        log,
        fixedPoint((x) => x / 30),
        { name: `from${x}`, set: { x } },
      );
    expect(compare(log, ['from1', 'from7']).sameAnswer).toBe(true);
  });

  it('tells algebraic runs apart by their points, and their optima too', async () => {
    await run(log, twoWells, { name: 'left' });
    await run(log, twoWells, { name: 'slow', rule: 'trust-region:step=0.01' });
    await run(log, twoWells, { name: 'right', set: { x: 1.1 } });
    expect(compare(log, ['left', 'slow', 'right']).runs).toMatchObject([
      { answer: 1 },
      { answer: 1, parting: { iteration: 1, type: 'variables.adjusted' } },
      { answer: 2, parting: { iteration: 0, message: 'x is 1.1 against -1.2' } },
    ]);
  });
});

describe('rules', () => {
  it('runs each listed value on the pool, to the same events as a run by itself', async () => {
    const done = [];
    const rules = ['fixed-step:step=100,300', { name: 'damped', parameters: { factor: [1] } }];
    const result = await compareRules(log, 'example:blend', {
      rules,
      name: 'g',
      workers: 2,
      onJob: (_, n) => done.push(n),
    });
    expect(result.runs.map(({ rule }) => rule)).toEqual([
      'fixed-step:step=100',
      'fixed-step:step=300',
      'damped:factor=1',
    ]);
    expect(done).toEqual([1, 2, 3]);
    for (const { rule, head } of result.runs)
      expect((await run(log, 'example:blend', { rule })).head).toBe(head);
    expect(compare(log, ['g'])).toEqual(result);
    await expect(compareRules(log, 'example:blend', { rules, name: 'g' })).rejects.toThrow(
      /already a run or a group/,
    );
  });

  it('branches a stored run, which comes first', async () => {
    await run(
      log,
      fixedPoint((x) => 4 - x),
      { name: 'cycle' },
    );
    const { runs } = await compareRules(log, 'cycle', { at: 3, rules: ['damped:factor=0.5'] });
    expect(runs).toMatchObject([
      { run: 'cycle', answer: null },
      { status: 'converged', parent: 'cycle', iterations: 5, parting: { iteration: 4 } },
    ]);
  });

  it('leaves no run behind when one rule is bad', async () => {
    const rules = ['secant', 'fixed-step:step=100,-1'];
    await expect(compareRules(log, 'example:blend', { rules })).rejects.toThrow(/above 0/);
    expect(runs(log)).toEqual([]);
  });

  it('lists every combination, but leaves the commas of a formula alone', () => {
    expect(expandRules(['a:p=1,2,q=true,false', 'formula:next=max(x,1)'])).toEqual([
      ...['a:p=1,q=true', 'a:p=1,q=false', 'a:p=2,q=true', 'a:p=2,q=false', 'formula:next=max(x,1)'],
    ]);
    const many = Array.from({ length: 40 }, (_, i) => i);
    expect(() => expandRules([`a:p=${many},q=${many}`])).toThrow(/more than 1000/);
  });
});

describe('the same answer', () => {
  const answer = (values) => ({
    names: Object.keys(values),
    numbers: Float64Array.from(Object.values(values)),
  });
  it.each([
    [{ a: 1e6, b: 1e-9 }, { a: 1e6 + 1, b: -1e-9 }, undefined],
    [{ a: 1, b: 2 }, { b: 2, a: 1 }, undefined],
    [{ a: 1e-9 }, { a: 2e-9 }, 'a'],
    [{ a: 1e6, b: 1 }, { a: 1e6, b: 1.01 }, 'b'],
    [{ a: 1 }, { a: 1, b: 0 }, 'b'],
    [{ a: Number.NaN }, { a: 1 }, 'a'],
  ])('%j and %j differ in %s', (ours, theirs, name) => {
    expect(widestGap(answer(ours), answer(theirs), 1e-4)?.name).toBe(name);
  });
});
