import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { assertConverges, branch, check, InputError, type Log, openLog, run, runs, show } from 'relinear';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { scratchFolder } from '../../command-line.ts';
import { fixedPoint, twoWells } from './models.ts';

let log: Log;
beforeEach(() => {
  log = openLog();
});
afterEach(() => log.close());

const names = () => runs(log).map(({ run }) => run);

describe('converging', () => {
  it('tries as many distinct cases as asked, and keeps none that pass', async () => {
    const seen = new Set();
    const invariants = { note: ({ iteration, cracked }) => iteration > 0 || seen.add(cracked).size > 0 };
    const result = await check(log, 'example:blend', { vary: { cracked: [0, 1000] }, within: 6, invariants });
    expect(result).toMatchObject({ ok: true, run: null, cases: 100, iterations: { least: 1, most: 6 } });
    expect(seen.size).toBe(100);
    const fifths = new Set([...seen].map((start) => Math.min(4, Math.floor(start / 200))));
    expect([...fifths].sort()).toEqual([0, 1, 2, 3, 4]);
    expect(names()).toEqual([]);
  });

  it('stores the failing case run to its end, so that it shows how many iterations it needs', async () => {
    const result = await check(log, 'example:blend', { within: 5, seed: 7 });
    expect(result).toMatchObject({ ok: false, seed: 7, counterexample: { property: 'converges' } });
    expect(result.counterexample.values).toEqual({ cracked: 0 });
    expect(runs(log)).toMatchObject([{ run: result.run, status: 'converged', iterations: 6 }]);
    expect((await branch(log, result.run, { at: 0, rule: 'secant' })).iterations).toBeLessThan(6);
  });

  it.each([1, 2, 3])(
    'shrinks to the one quantity that matters, and a round value (seed %i)',
    async (seed) => {
      const data = { fault: 0, idle: [3, 4, 5, 6, 7, 8] };
      const model = fixedPoint((x, { fault }) => (fault > 612.3 && fault < 777.7 ? -x - 1 : 2), { data });
      const { counterexample } = await check(log, model, {
        vary: { x: [0, 9], idle: [0, 9], fault: [0, 1000] },
        seed,
      });
      expect(counterexample.changed).toEqual(['fault']);
      expect(counterexample.values).toMatchObject({ fault: 700, x: 1, 'idle[0]': 3 });
      expect(counterexample.original.fault).not.toBe(700);
    },
  );

  it('does not slip to another fault while it shrinks', async () => {
    const model = fixedPoint((x, { a }) => (a > 950 ? Number.NaN : a > 100 ? -x - 1 : 2), { data: { a: 0 } });
    const { counterexample, run } = await check(log, model, { vary: { a: [0, 999] } });
    expect(counterexample.values).toEqual({ a: 960 });
    expect(show(log, run).status).toBe('failed');
    expect(counterexample.findings[0].kind).toBe('evaluation');
  });

  it('varies a parameter of the rule, and stores the case under that rule', async () => {
    const vary = { 'rule.step': [30, 500] };
    const { run, counterexample } = await check(log, 'example:blend', { vary, within: 9 });
    expect(counterexample.values).toEqual({ 'rule.step': 90 });
    expect(show(log, run)).toMatchObject({ rule: 'fixed-step:step=90', iterations: 10 });
  });

  it("allows more iterations than the model's limit when asked to", async () => {
    const slow = fixedPoint((x) => 1 + x / 2, { maxIterations: 5, vary: { x: [0, 1] } });
    expect((await check(log, slow, { cases: 3 })).ok).toBe(false);
    expect((await check(log, slow, { cases: 3, within: 40 })).ok).toBe(true);
  });

  it('draws the same cases from the same seed', async () => {
    const model = fixedPoint((x) => (x > 3.1 && x < 5.9 ? 9 - x + 1e-3 : 0), { vary: { x: [0, 9] } });
    const first = async (seed) => (await check(log, model, { seed })).counterexample.original;
    expect(await first(1)).toEqual(await first(1));
    expect(await first(1)).not.toEqual(await first(2));
  });

  it('stores the failure that it saw, even one that would not happen again', async () => {
    let calls = 0;
    const fickle = fixedPoint(() => (calls++ === 0 ? Number.NaN : 1));
    const { ok, run } = await check(log, fickle, { vary: { x: [0, 2] } });
    expect([ok, show(log, run).status]).toEqual([false, 'failed']);
  });

  it('is not a pass when it is interrupted', async () => {
    const stop = new AbortController();
    const onCase = ({ cases }) => cases === 5 && stop.abort();
    const result = await check(log, 'example:blend', { signal: stop.signal, onCase });
    expect(result).toMatchObject({ ok: false, interrupted: true, cases: 5, run: null });
  });

  it('keeps the case in hand when shrinking is interrupted', async () => {
    const stop = new AbortController();
    const onCase = ({ shrinks }) => shrinks > 0 && stop.abort();
    const vary = { 'rule.step': [31, 500] };
    const { run } = await check(log, 'example:blend', { vary, within: 9, signal: stop.signal, onCase });
    expect(show(log, run).iterations).toBeGreaterThan(9);
  });

  it("takes a stored run's data and latest settings", async () => {
    await run(log, 'example:blend', { name: 'a', set: { minimumOctane: 85.2 } });
    await branch(log, 'a', {
      name: 'b',
      at: 1,
      rule: 'fixed-step:step=50',
      set: { market: 9000, cracked: 900 },
    });
    const result = await check(log, { run: 'b' }, { within: 2 });
    expect(show(log, result.run, { at: 0 })).toMatchObject({
      rule: 'fixed-step:step=50',
      data: { minimumOctane: 85.2, market: 9000 },
      iterative: { cracked: 200 },
    });
  });
});

describe('one answer from every start', () => {
  it('finds the other well of an algebraic model, and stores both runs', async () => {
    const { run, counterexample } = await check(log, twoWells, { sameAnswer: true });
    expect(counterexample).toMatchObject({ property: 'same-answer', changed: ['x'] });
    expect(show(log, run).values.x).toBeCloseTo(0.987, 2);
    expect(show(log, counterexample.reference).values.x).toBeCloseTo(-1.012, 2);
  });

  it('compares each case with its own data', async () => {
    const model = fixedPoint((_, { a }) => a, { data: { a: 1 } });
    const result = await check(log, model, { vary: { x: [0, 9], a: [0, 9] }, sameAnswer: true, cases: 20 });
    expect(result.ok).toBe(true);
  });

  it.each([true, 'objective'])(
    'does not take the last digits of zero for answers (%s)',
    async (sameAnswer) => {
      const toZero = fixedPoint((x) => x / 30, { vary: { x: [1, 9] } });
      expect((await check(log, toZero, { sameAnswer, cases: 5 })).ok).toBe(true);
    },
  );

  it('can ask for the objective alone', async () => {
    const anywhere = fixedPoint((x) => x, { objective: () => 7, vary: { x: [0, 9] } });
    expect((await check(log, anywhere, { sameAnswer: 'objective', cases: 9 })).ok).toBe(true);
    expect((await check(log, anywhere, { sameAnswer: true })).ok).toBe(false);
  });

  it('blames the simplest start when that is the one that does not converge', async () => {
    const model = fixedPoint((x, { a }) => (a > 5 && x === 1 ? Number.NaN : 3), { data: { a: 0 } });
    const { counterexample } = await check(log, model, { vary: { x: [0, 9], a: [0, 9] }, sameAnswer: true });
    expect(counterexample).toMatchObject({ property: 'converges', values: { x: 1, a: 6 }, reference: null });
  });
});

describe('invariants', () => {
  const viaNine = (x) => (x > 4 && x < 8 ? 9 : 2);

  it.each([
    ["the model's own", { invariants: { low: ({ x }) => x < 8.5 } }, {}],
    ['a formula', {}, { invariants: { low: 'x < 8.5' } }],
  ])('%s is held at every iteration, and not just the last', async (_, parts, options) => {
    const { run, counterexample } = await check(log, fixedPoint(viaNine, parts), {
      vary: { x: [0, 8] },
      ...options,
    });
    expect(counterexample).toMatchObject({ property: 'invariant', iteration: 1, values: { x: 5 } });
    expect(counterexample.message).toBe('The invariant "low" is broken in iteration 1, where x is 9.');
    expect(show(log, run).status).toBe('converged');
  });

  it("sees an algebraic model's variables by their own names", async () => {
    for (const right of ['x < 1.5', ({ x }) => x < 1.5]) {
      const { counterexample } = await check(log, twoWells, { invariants: { right } });
      expect(counterexample.values.x).toBe(2);
    }
  });

  it('takes a throw, such as a failed assertion, for a breach', async () => {
    const invariants = { low: ({ x }) => expect(x).toBeLessThan(8.5) && true };
    const { counterexample } = await check(log, fixedPoint(viaNine), { vary: { x: [5, 8] }, invariants });
    expect(counterexample.message).toMatch(/threw in iteration 1, where x is 9: expected 9/);
  });
});

describe('bad input', () => {
  it.each([
    [{ vary: { crackd: [0, 1] } }, /Did you mean "cracked"/],
    [{ vary: { cracked: [1, 0] } }, /lower number to a higher/],
    [{ vary: { cracked: [0, Infinity] } }, /finite/],
    [{ vary: { cracked: 5 } }, /\[low, high\]/],
    [{ vary: { cracked: [0, 1, 2] } }, /needs a step/],
    [{ vary: { 'rule.step': [0, 1] } }, /above 0/],
    [{ vary: { 'rule.factor': [0, 1] } }, /parameter of fixed-step/],
    [{ vary: { price: true }, sameAnswer: true }, /vary a start/],
    [{ withn: 3 }, /Did you mean "within"/],
    [{ within: 9, maxIterations: 3 }, /too low/],
    [{ cases: 0 }, /number of cases/],
    [{ invariants: { a: ({ octan }) => !(octan < 0) } }, /Did you mean "octane"/],
    [{ invariants: { a: 'octane > 0 or octan > 0' } }, /Did you mean "octane"/],
    [{ invariants: { a: async () => false } }, /not a promise/],
    [{ invariants: { a: () => {} } }, /true or false/],
  ])('%j is refused, and nothing is stored', async (options, message) => {
    const error = await check(log, 'example:blend', options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(names()).toEqual([]);
  });
});

describe('assertConverges', () => {
  it('makes no file when it passes, and rejects with the report when it does not', async () => {
    const store = join(scratchFolder(), 'cases.db');
    await assertConverges('example:blend', { within: 6, cases: 10, store });
    expect(existsSync(store)).toBe(false);
    const error = await assertConverges('example:blend', { within: 5, store }).catch((thrown) => thrown);
    expect(error.message).toMatch(/seed 0.*cracked=0.*needs 6 iterations.*relinear debug .*cases\.db/s);
    const kept = openLog(store);
    expect(show(kept, error.cause.run).iterations).toBe(6);
    kept.close();
  });
});
