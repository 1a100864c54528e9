import { afterAll, expect, it } from 'vitest';
import { branch, resume, run, show } from '../../../index.ts';
import { debuggerWith } from './client.ts';

const api = await debuggerWith();
await run(api.log, 'example:blend', { name: 'blend' });
await branch(api.log, 'blend', { name: 'dearer', at: 1, set: { price: 5, cracked: 450 }, tolerance: 0.01 });
await branch(api.log, 'dearer', { name: 'twice', at: 2, set: { price: 6 } });
afterAll(() => api.close());

const seriesOf = async (run, key, range) => (await api.get('series', { run, key, ...range })).series;

it('agrees with the state at each iteration, across branches that change data', async () => {
  const readers = {
    objective: (at) => at.objective,
    'data:price': (at) => at.data.price,
    'iterative:cracked': (at) => at.iterative.cracked,
    'reestimated:cost1': (at) => at.reestimated.cost1,
    'lp:naphtha2': (at) => at.lp.naphtha2,
    'column:VN2R': (at) => at.lp.naphtha2,
    'postLp:octane': (at) => at.postLp.octane,
    'criterion:octane': (at) => at.criteria.octane.distance,
  };
  const states = Array.from({ length: show(api.log, 'twice').iterations }, (_, at) =>
    show(api.log, 'twice', { at }),
  );
  const series = await seriesOf('twice', Object.keys(readers));
  expect(series.map(({ values }) => values)).toEqual(Object.values(readers).map((read) => states.map(read)));
  expect(series[1].values.slice(0, 4)).toEqual([4.5, 4.5, 5, 6]);
  expect(series[7].tolerances.slice(0, 3)).toEqual([1e-9, 0.01, 0.01]);
  expect(await seriesOf('twice', 'dual:ABSENT')).toMatchObject([{ iterations: [], values: [] }]);
});

it('grows with its run, and is thinned without hiding a cycle', async () => {
  const stop = new AbortController();
  const onProgress = ({ iteration }) => iteration === 50 && stop.abort();
  await run(api.log, 'example:cobweb', {
    name: 'cycle',
    solver: 'jslp',
    maxIterations: 600,
    signal: stop.signal,
    onProgress,
  });
  const [early] = await seriesOf('cycle', 'iterative:price');
  expect(early.values.length).toBeLessThan(600);
  await resume(api.log, 'cycle');
  const both = await Promise.all([1, 2].map(() => seriesOf('cycle', ['iterative:price', 'dual:market'])));
  expect(both[0][0].iterations).toEqual([...Array(600).keys()]);
  expect(both[1]).toEqual(both[0]);

  const [{ values, thinned }] = await seriesOf('cycle', 'iterative:price', { points: 40 });
  expect([thinned, values.length <= 40]).toEqual([true, true]);
  expect(values.filter((price, k) => price > values[k - 1])).toHaveLength(10);
  expect(await seriesOf('cycle', 'iterative:price', { from: 7, to: 9 })).toMatchObject([
    { iterations: [7, 8, 9], values: [50, 20, 50], thinned: false },
  ]);
  expect(await api.get('path', { run: 'cycle', x: 'iterative:price', y: 'dual:market', to: 1 })).toEqual({
    iterations: [0, 1],
    x: [20, 50],
    y: [50, 20],
    thinned: false,
  });
});

it('does not show a deleted run under a new one of its name', async () => {
  for (const cracked of [200, 600]) {
    await run(api.log, 'example:blend', { name: 'again', set: { cracked } });
    expect((await seriesOf('again', 'iterative:cracked'))[0].values[0]).toBe(cracked);
    expect(await api.post('delete', { run: 'again' })).toEqual({ deleted: ['again'] });
  }
});

it('searches backward and forward by a condition', async () => {
  const search = async (condition, more) =>
    (await api.get('search', { run: 'blend', condition, ...more })).found;
  expect(await search('octane > 84.85')).toEqual({ event: 35, iteration: 4, values: { octane: 85 } });
  expect(await search('octane > 84.85', { event: 35 })).toMatchObject({ event: 28, iteration: 3 });
  expect(await search('octane > 84.85', { event: 28 })).toBeNull();
  expect(await search('cracked > 300', { direction: 'forward' })).toMatchObject({ event: 9 });
  expect(await search('cracked > 300', { direction: 'forward', event: 9 })).toMatchObject({ event: 16 });
  expect(await search('dual[LIMITN1] < 0.1 and iteration < 9')).toMatchObject({ event: 5 });
});

it.each([
  ['octane > 84.8 and crackd > 1', 19, /Did you mean "cracked"/],
  ['octane = 85', 8, /"=="/],
  ['process.exit(1)', 1, /no function/],
  ['1 < 2', 1, /needs a name/],
])('locates the fault in the condition %s', async (condition, column, message) => {
  const { problem } = await api.get('condition', { run: 'blend', condition });
  expect(problem).toMatchObject({ column, error: expect.stringMatching(message) });
});
