import { atLeast, branch, defineModel, exportLp, InputError, near, openLog, run, runs, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../machine/history.ts';

/** Converges on x = 2, halving its distance each time. */
const halving = (changes = {}) =>
  defineModel({
    data: { cap: 4 },
    initial: () => ({ x: 10 }),
    generate: ({ data }, lp) => {
      lp.maximise();
      lp.column('output', { cost: 1 });
      lp.row('capacity', { output: 2 }, { atMost: data.cap });
    },
    read: (solution) => ({ output: solution.column('output').value }),
    test: ({ iterative, lp }) => ({ gap: near(iterative.x, lp.output, { tolerance: 1e-3 }) }),
    targets: ({ lp }) => ({ x: lp.output }),
    rule: 'damped:factor=0.5',
    ...changes,
  });

async function outcome(changes, options) {
  const log = openLog();
  const result = await run(log, halving(changes), options);
  const history = History.of(log, result.run);
  return { ...result, log, last: history.event(history.run.head) };
}

describe('a step that goes wrong', () => {
  it('is an event that names the step, the iteration and the value', async () => {
    const { status, last } = await outcome({
      postLp: ({ iteration }) => ({ ratio: [1, 0 / (2 - iteration)] }),
    });
    expect(status).toBe('failed');
    expect(last).toMatchObject({ step: 'postLp', iteration: 2, variable: 'ratio[1]', value: Number.NaN });
  });

  it('leaves a run that can be opened, and branched past the fault', async () => {
    const reestimate = ({ iterative }) => (iterative.x === 4 ? Promise.reject(new Error('no answer')) : {});
    const { log, run: name, message } = await outcome({ reestimate });
    expect(message).toBe('The reestimate step failed in iteration 2: no answer');
    expect(show(log, name, { at: 1 }).iterative).toEqual({ x: 6 });
    expect((await branch(log, name, { at: 1, rule: 'damped:factor=1' })).status).toBe('converged');
  });

  it.each([
    ['reads a column that was not generated', { read: (s) => s.column('ouptut') }, /Did you mean "output"/],
    ['reads a datum that does not exist', { postLp: ({ data }) => ({ a: data.cpa }) }, /Did you mean "cap"/],
    ['writes to a variable', { postLp: ({ lp }) => Object.assign(lp, { output: 1 }) }, /cannot be changed/],
    ['returns nothing', { postLp: () => {} }, /returned undefined/],
    ['returns text', { postLp: () => ({ a: '1' }) }, /a is the text "1"/],
    ['gives no criteria', { test: () => ({}) }, /no criteria/],
    ['gives a truth for a criterion', { test: () => ({ done: true }) }, /"done" is not a criterion/],
    ['tests NaN', { test: () => ({ gap: atLeast(Number.NaN, 0) }) }, /gap is NaN/],
    ['gives targets of another shape', { targets: () => ({ x: [1] }) }, /shape/],
  ])('fails when it %s', async (_, changes, expected) => {
    expect(await outcome(changes)).toMatchObject({
      status: 'failed',
      message: expect.stringMatching(expected),
    });
  });

  it('cannot change a vector that has been recorded', async () => {
    const { log, run: name } = await outcome({
      reestimate: () => ({ vector: Float64Array.of(1, 2) }),
      postLp: ({ reestimated }) => ({ sum: reestimated.vector.fill(9)[0] }),
      final: ({ reestimated }) => ({ first: reestimated.vector[0] }),
    });
    expect(show(log, name).values).toMatchObject({ vector: [1, 2], first: 1 });
  });
});

describe('a run ends', () => {
  it('as converged only once its test has passed', async () => {
    const { status, values, iterations } = await outcome();
    expect({ status, iterations }).toEqual({ status: 'converged', iterations: 14 });
    expect(values.x).toBe(2 + 8 / 2 ** 13);
  });

  it('at its iteration limit, however small the steps have become', async () => {
    expect(await outcome({}, { rule: 'damped:factor=1e-12', maxIterations: 7 })).toMatchObject({
      status: 'iteration-limit',
      iterations: 7,
    });
  });

  it('as stalled when a bound holds it short of the test', async () => {
    expect(await outcome({ bounds: () => ({ x: [5, 20] }) })).toMatchObject({
      status: 'stalled',
      values: { x: 5 },
    });
  });

  it('as infeasible, with an LP that can still be inspected', async () => {
    const { status, log, run: name } = await outcome({}, { set: { cap: -1 } });
    expect(status).toBe('infeasible');
    expect(exportLp(log, name)).toMatch(/capacity\s+-1/);
  });

  it.each([
    [
      'loops for ever',
      'postLp',
      () => {
        for (;;);
      },
    ],
    ['never settles', 'postLp', () => new Promise(() => {})],
    ['never settles', 'initial', () => new Promise(() => {})],
  ])('at its time limit when a step %s (%s)', async (_, step, hang) => {
    expect((await outcome({ [step]: hang }, { timeLimit: 0.3 })).status).toBe('time-limit');
  });
});

describe('bad options are refused before there is a run', () => {
  const refuseData = () => {
    throw new InputError('cap is too small.');
  };
  it.each([
    [{}, { set: { xx: 1 } }, /Did you mean "x"/],
    [{}, { set: { x: 'high' } }, /is a number/],
    [{}, { rule: 'dampd' }, /Did you mean "damped"/],
    [{}, { rule: 'damped:factr=1' }, /Did you mean "factor"/],
    [{}, { rule: 'curvature' }, /cannot drive a step-by-step model/],
    [{}, { solver: 'high' }, /highs/],
    [{}, { maxIterations: 0 }, /whole number/],
    [{}, { maxIteration: 5 }, /Did you mean "maxIterations"/],
    [{ initial: refuseData }, {}, /cap is too small/],
  ])('%#: %j %j', async (changes, options, expected) => {
    const log = openLog();
    const error = await run(log, halving(changes), options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(expected);
    expect(runs(log)).toEqual([]);
  });
});

describe('a branch', () => {
  it('gives iterative variables their values for the next iteration', async () => {
    const { log, run: parent } = await outcome();
    const child = await branch(log, parent, { at: 1, set: { x: 2 } });
    expect(child).toMatchObject({
      status: 'converged',
      iterations: 3,
      parent,
      branchedAt: 1,
      changes: ['x=2'],
    });
    expect(show(log, child.run, { at: 1 }).iterative).toEqual({ x: 6 });
  });

  it('does not call new data converged on the strength of the old', async () => {
    const { log, run: parent } = await outcome();
    const { values } = await branch(log, parent, { set: { cap: 8 } });
    expect(values.output).toBe(4);
    expect(values.x).toBeCloseTo(4, 2);
  });

  it('tests again under a new tolerance', async () => {
    const { log, run: parent } = await outcome();
    expect(await branch(log, parent, { at: 4, tolerance: 0.6 })).toMatchObject({
      status: 'converged',
      iterations: 5,
    });
    await expect(branch(log, parent, { tolerances: { gpa: 1 } })).rejects.toThrow(/Did you mean "gap"/);
  });

  it('says which iterations there are', async () => {
    const { log, run: parent } = await outcome();
    await expect(branch(log, parent, { at: 14 })).rejects.toThrow(/iterations 0 to 13/);
  });
});
