import { afterAll, describe, expect, it } from 'vitest';
import { resume, run, show } from '../../../index.ts';
import { debuggerWith } from './client.ts';

const api = await debuggerWith();
await run(api.log, 'example:blend', { name: 'blend' });
afterAll(() => api.close());

const start = (request) => api.post('start', { model: 'example:blend', ...request }).then(api.halted);
const control = ({ run }, action) => api.post('control', { run, action }).then(api.halted);
const rule = (name, parameters = {}) => ({ name, parameters });

it('a run taken in steps has the very events of one left alone', async () => {
  const made = await start({ paused: true });
  expect(made).toMatchObject({ status: 'paused', lastEvent: 0 });
  expect(await control(made, 'step')).toMatchObject({ status: 'paused', lastEvent: 1 });
  expect(await control(made, 'iterate')).toMatchObject({ lastEvent: 8, lastIteration: 0 });
  expect(await control(made, 'iterate')).toMatchObject({ lastEvent: 15, lastIteration: 1 });
  expect(await control(made, 'continue')).toMatchObject({
    status: 'converged',
    head: show(api.log, 'blend').head,
  });
  await expect(control(made, 'step')).rejects.toThrow(/has ended as converged/);
  expect((await api.find(made.run)).live).toMatchObject({ driving: false, notice: null });
});

describe('a breakpoint', () => {
  it('pauses before a step, and as an iteration opens', async () => {
    const breakpoints = [
      { kind: 'iteration', iteration: 1 },
      { kind: 'step', step: 'solve' },
    ];
    const made = await start({ breakpoints });
    expect(made).toMatchObject({ status: 'paused', lastEvent: 4, live: { hit: breakpoints[1] } });
    expect(await control(made, 'continue')).toMatchObject({ lastEvent: 9, live: { hit: breakpoints[0] } });
    await api.post('breakpoints', { run: made.run, breakpoints: [] });
    expect(await control(made, 'continue')).toMatchObject({ status: 'converged', live: { hit: null } });
  });

  it('can hold a run before its first step, and is forgotten once the run has gone on elsewhere', async () => {
    const made = await start({ breakpoints: [{ kind: 'step', step: 'load' }] });
    expect(made).toMatchObject({ lastEvent: 0, live: { hit: { step: 'load' } } });
    await resume(api.log, made.run);
    expect(await api.find(made.run)).toMatchObject({ status: 'converged', live: { hit: null } });
  });

  it.each([
    'octane > 84.8',
    'cracked >= 600 and naphtha2 < 4500',
    'objective > 1700 and iteration != 3',
    'distance[octane] < 0.35 and price > 4',
    'column[VN2R] > 4500',
  ])('on %s pauses at just the events that a search finds', async (condition) => {
    const pauses = [];
    let made = await start({ breakpoints: [{ kind: 'condition', condition }] });
    for (; made.status === 'paused'; made = await control(made, 'continue')) pauses.push(made.lastEvent);
    const found = [];
    const before = async (event) =>
      (await api.get('search', { run: 'blend', condition, event })).found?.event;
    for (let event = await before(); event !== undefined; event = await before(event)) found.unshift(event);
    expect(pauses.length).toBeGreaterThan(1);
    expect(pauses).toEqual(found);
  });

  it('with a misspelt name is refused, or else pauses the run as soon as that is clear', async () => {
    const breakpoints = [{ kind: 'condition', condition: '1 < octan' }];
    await expect(api.post('branch', { run: 'blend', breakpoints })).rejects.toMatchObject({
      field: 'breakpoints.0.condition',
      column: 5,
    });
    const { status, lastIteration, live } = await start({ breakpoints });
    expect([status, lastIteration, live.notice]).toEqual([
      'paused',
      0,
      expect.stringMatching(/Did you mean "octane"/),
    ]);
  });
});

describe('a branch', () => {
  it('takes a rule, values and tolerances', async () => {
    const request = { run: 'blend', at: 1, rule: rule('fixed-step', { step: '600' }) };
    const made = await api.halted(await api.post('branch', request));
    expect(made).toMatchObject({ status: 'converged', iterations: 3, parent: 'blend' });
    expect(show(api.log, made.run).values.cracked).toBe(1000);
    const other = {
      run: 'blend',
      at: 0,
      set: { cracked: 900, supply1: 'Infinity' },
      tolerances: { octane: 0.1 },
    };
    expect((await api.halted(await api.post('branch', other))).changes).toEqual([
      'octane tolerance 0.1',
      'cracked=900',
      'supply1=Infinity',
    ]);
  });

  it.each([
    [rule('formula', { next: 'cracked + * 2' }), { field: 'rule.parameters.next', column: 11 }],
    [rule('formula', { next: 'cracked + octan' }), { field: 'rule.parameters.next', column: 11 }],
    [rule('fixed-step', { step: -1 }), { field: 'rule.parameters.step' }],
    [rule('fixed-step', { step: '' }), { field: 'rule.parameters.step' }],
    [rule('formula'), { field: 'rule.parameters.next' }],
    [rule('curvature'), { error: expect.stringMatching(/cannot drive a step-by-step model/) }],
  ])('under %j is refused as the form was warned, and leaves no run', async (chosen, expected) => {
    const request = { run: 'blend', at: 1, rule: chosen };
    const { problem } = await api.post('rule-check', request);
    expect(problem).toMatchObject(expected);
    await expect(api.post('branch', { ...request, name: 'refused' })).rejects.toMatchObject(problem);
    expect(await api.find('refused')).toBeUndefined();
  });

  it('under a sound formula draws no warning', async () => {
    const sound = rule('formula', { next: 'cracked + 2000 * (85 - octane)' });
    expect(await api.post('rule-check', { run: 'blend', rule: sound })).toEqual({ problem: null });
  });
});
