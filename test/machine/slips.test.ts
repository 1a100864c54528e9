import {
  atLeast,
  atMost,
  branch,
  defineModel,
  defineProblem,
  diagnose,
  openLog,
  piecewise,
  run,
} from 'relinear';
import { describe, expect, it } from 'vitest';
import { commandLine } from '../command-line.ts';

describe('a point outside its bounds', () => {
  const capped = defineModel({
    data: { most: 50 },
    initial: () => ({ additive: 0 }),
    bounds: ({ data }) => ({ additive: [0, data.most] }),
    generate: ({ iterative }, lp) => lp.column('x', { cost: 1, lower: iterative.additive }),
    read: (solution) => ({ x: solution.column('x').value }),
    test: ({ lp }) => ({ additive: atLeast(lp.x, 30) }),
  });

  it('is moved inside before it can pass', async () => {
    const { status, values } = await run(openLog(), capped, { set: { additive: 80 } });
    expect([status, values.additive]).toEqual(['converged', 50]);
  });

  it('does not pass on a branch that tightens them', async () => {
    const log = openLog();
    await run(log, capped, { name: 'loose' });
    const { status, values } = await branch(log, 'loose', { set: { most: 10 } });
    expect([status, values.additive]).toEqual(['stalled', 10]);
  });
});

describe('new data on a branch of an algebraic model', () => {
  const basket = defineProblem({
    data: { goods: ['bread', 'cheese'], budget: 12 },
    formulate: ({ data }, { variables, sum, log, maximize, subjectTo }) => {
      const price = { bread: 1, cheese: 3, wine: 6 };
      const buy = variables('buy', data.goods, { lower: 0.1 });
      maximize(sum(data.goods.map((good) => log(buy[good]))));
      subjectTo('budget', sum(data.goods.map((good) => buy[good].times(price[good]))).atMost(data.budget));
    },
  });

  it('is refused if it gives other variables, or another order', async () => {
    const log = openLog();
    await run(log, basket, { name: 'basket' });
    for (const goods of [
      ['cheese', 'bread'],
      ['bread', 'wine'],
    ])
      await expect(branch(log, 'basket', { set: { goods } })).rejects.toThrow(/Start a new run/);
    expect((await branch(log, 'basket', { set: { budget: 24 } })).values['buy[bread]']).toBeCloseTo(12, 3);
  });
});

describe('a curve', () => {
  const curves = piecewise({ miss: { of: 'x', from: -10, to: 10, value: (x) => (x + 3) ** 2 } });
  const fitted = (column, fitToGenerate = (fit) => fit) =>
    defineModel({
      generate: ({ previous }, lp) => {
        curves.generate(lp, fitToGenerate(previous?.fit));
        lp.column('x', column);
        lp.minimize({ miss: 1 });
      },
      read: (solution, { previous }) => ({
        x: solution.column('x').value,
        fit: curves.read(solution, previous?.fit),
      }),
      test: ({ lp }) => ({ curves: atMost(lp.fit.error, 0) }),
    });

  it('is not cut short by the default lower bound', async () => {
    expect((await run(openLog(), fitted({}))).message).toMatch(/such as \{ lower: -10 \}/);
    expect((await run(openLog(), fitted({ lower: -10 }))).values.x).toBeCloseTo(-3, 2);
    expect(await run(openLog(), fitted({ lower: 0 }))).toMatchObject({
      status: 'converged',
      values: { x: 0 },
    });
  });

  it("cannot pass on another grid than the LP's", async () => {
    const { status, message } = await run(
      openLog(),
      fitted({ lower: -10 }, () => undefined),
    );
    expect([status, message]).toEqual(['failed', expect.stringContaining('another grid')]);
  });
});

it('a slip in the code is not taken for a ratio with no value', async () => {
  const log = openLog();
  await run(log, defineProblem({ formulate: (_, problem) => problem.varaible('x') }), { name: 'slip' });
  expect((await diagnose(log, 'slip')).findings).toMatchObject([
    { kind: 'evaluation', remedy: expect.stringMatching(/^Mend the model/), branches: [] },
  ]);
});

describe('on the command line', () => {
  const model = (generate) => `
    import { atLeast, defineModel } from 'relinear';
    export default defineModel({
      generate: (_, lp) => { lp.column('x', { lower: 1, cost: 1 }); ${generate} },
      read: async (solution) => (await new Promise((done) => setTimeout(done, 50)), { x: solution.column('x').value }),
      test: ({ lp }) => ({ x: atLeast(lp.x, 1) }),
    });`;

  it('a row that is written too late fails the run', () => {
    const late = model(
      "[2].forEach(async (least) => { await 0; lp.row('late', { x: 1 }, { atLeast: least }); });",
    );
    const { relinear, json } = commandLine({ 'late.ts': late });
    expect(relinear('run', 'late.ts')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/after "generate" had returned.*late\.ts:4/s),
    });
    expect(json('runs')).toMatchObject([{ status: 'failed' }]);
  });

  it('what a model logs does not spoil the JSON', () => {
    const { stdout, stderr } = commandLine({ 'noisy.ts': model("console.log('hello');") }).relinear(
      'run',
      'noisy.ts',
      '--json',
    );
    expect([JSON.parse(stdout).status, stderr]).toEqual(['converged', 'hello\n']);
  });
});
