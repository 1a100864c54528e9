import fc from 'fast-check';
import { branch, defineModel, near, openLog, run, why } from 'relinear';
import { describe, expect, it } from 'vitest';
import { commandLine } from '../../command-line.ts';

const log = openLog();
await run(log, 'example:blend', { name: 'paper' });
const readsOf = ({ reads }) => reads.map(({ name, at, value }) => `${name}@${at}=${value}`);

describe('in the blend', () => {
  it("a re-estimate shows the last iteration's value, and only the price that it took", () => {
    expect(readsOf(why(log, 'paper', 'cost1', { at: 0 }))).toEqual([
      'data.bulkFrom@0=2000',
      'data.smallLotCost1@0=4.3',
    ]);
    expect(readsOf(why(log, 'paper', 'cost1', { at: 1 }))).toEqual([
      'lp.naphtha1@0=5000',
      'data.bulkFrom@1=2000',
      'data.bulkCost1@1=4.25',
    ]);
  });

  it("a move shows the rule's reason and what it was given", () => {
    const explanation = why(log, 'paper', 'cracked', { at: 2 });
    expect(explanation).toMatchObject({
      value: 600,
      reason: 'a fixed step of 200 up',
      event: { type: 'variables.adjusted', index: 16 },
    });
    expect(explanation.reads[0]).toEqual({ name: 'iterative.cracked', at: 1, value: 400 });
  });

  it('an LP value shows the rows behind it, and a dual the costs', () => {
    expect(why(log, 'paper', 'naphtha2').lp).toMatchObject([
      {
        name: 'column.VN2R',
        binding: [
          { kind: 'row', name: 'LIMITGAS', side: 'upper', limit: 9000, rate: 1 },
          { kind: 'row', name: 'LIMITN1', side: 'upper', limit: 5000, rate: -1 },
        ],
      },
    ]);
    expect(why(log, 'paper', 'LIMITN1').lp[0].costs).toEqual([
      { name: 'VN1R', cost: 0.25, rate: 1 },
      { name: 'VN2R', cost: 0.125, rate: -1 },
    ]);
  });

  it('an override is traced to its branch from the iteration in which it took effect', async () => {
    await branch(log, 'paper', {
      name: 'dearer',
      at: 1,
      set: { price: 4.6, cracked: 700 },
      reason: 'A new contract',
    });
    const source = (name, at) => {
      const { value, event } = why(log, 'dearer', name, { at });
      return `${value} ${event.run} ${event.type}`;
    };
    expect([1, 2, 3].map((at) => source('price', at))).toEqual([
      '4.5 paper data.loaded',
      '4.6 dearer run.branched',
      '4.6 dearer run.branched',
    ]);
    expect([1, 2, 3].map((at) => source('cracked', at))).toEqual([
      '400 paper variables.adjusted',
      '700 dearer run.branched',
      '900 dearer variables.adjusted',
    ]);
    expect(why(log, 'dearer', 'price').reason).toBe('A new contract');
  });

  it('a run that ended infeasible still explains its LP and its last good values', async () => {
    await branch(log, 'paper', { name: 'flooded', at: 1, set: { cracked: 20_000 } });
    expect(why(log, 'flooded', 'row.LIMITGAS')).toMatchObject({
      at: 2,
      value: { upper: -10_000 },
      event: { type: 'lp.generated' },
    });
    expect(why(log, 'flooded', 'postLp.octane').at).toBe(1);
    expect(why(log, 'flooded', 'octane').name).toBe('postLp.octane');
  });

  it('a name or an iteration that is not there gets a clear error', () => {
    expect(() => why(log, 'paper', 'ocatne')).toThrow(/Did you mean "octane"/);
    expect(() => why(log, 'paper', 'profit', { at: 1 })).toThrow(
      /no value in iteration 1. It has one in iteration 4/,
    );
    expect(() => why(log, 'paper', 'octane', { at: 9 })).toThrow(/iterations 0 to 4/);
    expect(() => why(log, 'paper', 'constructor')).toThrow(/There is no value/);
  });
});

describe('the values given', () => {
  /** Each step notes what it reads, and reads different things as the run goes on. */
  function spied(seen) {
    const step = (name, body) => (context) => {
      const noted = [];
      const read = (kind, key) => {
        const value = key === undefined ? context[kind] : context[kind]?.[key];
        if (value !== undefined) noted.push(value);
        return value ?? 0;
      };
      const result = body(read);
      seen.set(`${name} ${context.iteration}`, noted);
      return result;
    };
    return defineModel({
      data: { a: 2, b: 3, weights: { rich: 1, poor: 4 } },
      initial: () => ({ x: 1 }),
      // `level` is three kinds of variable at once.
      reestimate: step('reestimated.level', (read) => ({
        level: read('previous', 'level') / 8 + read('data', read('iteration') % 2 ? 'a' : 'b'),
      })),
      generate: ({ reestimated }, lp) => void lp.column('y', { cost: 1, lower: reestimated.level }),
      read: (solution) => ({ level: solution.column('y').value + 1 }),
      postLp: step('postLp.level', (read) => ({
        level:
          read('lp', 'level') + read('iterative', 'x') + read('data', 'weights').poor + read('iteration'),
      })),
      objective: step('objective', (read) => read('postLp', 'level') * read('data', 'a') + read('iteration')),
      test: ({ iterative }) => ({ x: near(iterative.x, 100) }),
      rule: 'fixed-step:step=1',
      maxIterations: 12,
    });
  }

  it('are those that the step really read, on any branch, and each can be followed', async () => {
    const set = fc.constantFrom({}, { a: 7 }, { x: 20, b: 1 }, { weights: { poor: 9 } });
    await fc.assert(
      fc.asyncProperty(fc.nat(10), set, async (at, changes) => {
        const [seen, own] = [new Map(), openLog()];
        await run(own, spied(seen), { name: 'parent' });
        await branch(own, 'parent', { name: 'child', at, set: changes, maxIterations: 12 });
        expect(seen.size).toBe(36);
        for (const [key, values] of seen) {
          const [name, iteration] = key.split(' ');
          const { reads } = why(own, 'child', name, { at: Number(iteration) });
          expect(
            reads.map(({ value }) => value),
            key,
          ).toEqual(values);
          for (const read of reads) expect(why(own, 'child', read.name, { at: read.at })).toMatchObject(read);
        }
      }),
      { seed: 1, numRuns: 5 },
    );
  });

  it('tell an element that an override set from one that it left alone', async () => {
    await run(log, spied(new Map()), { name: 'partial', set: { weights: { poor: 9 } } });
    const types = ['weights[poor]', 'weights[rich]'].map((name) => why(log, 'partial', name).event.type);
    expect(types).toEqual(['run.started', 'data.loaded']);
  });
});

it("explains every value of an algebraic run, and tells step bounds from the model's own", async () => {
  const { values, iterations } = await run(log, 'example:pooling', { name: 'pool', rule: 'trust-region' });
  const kinds = new Set();
  for (const at of [0, 1, iterations - 1]) {
    for (const name of Object.keys(values).filter((each) => each !== 'dual' || at === iterations - 1)) {
      const { reads, lp } = why(log, 'pool', name, { at });
      for (const read of reads.slice(0, 3))
        expect(why(log, 'pool', read.name, { at: read.at })).toMatchObject(read);
      for (const limit of lp.flatMap(({ binding }) => binding)) kinds.add(limit.kind);
    }
  }
  expect([...kinds].sort()).toEqual(['bound', 'row', 'step-bound']);
});

it('prints an explanation, and exits with 2 for an unknown name', () => {
  const { relinear, json } = commandLine();
  json('run', 'example:blend', '--name', 'paper');
  const { stdout } = relinear('why', 'paper', 'naphtha2', '--at', '0');
  expect(stdout).toMatch(/^lp.naphtha2 = 4800 in iteration 0\n/);
  expect(stdout).toMatch(/row LIMITGAS +<= +9800 +1 +0.125/);
  expect(relinear('why', 'paper', 'nothing').status).toBe(2);
});
