import { afterAll, expect, it } from 'vitest';
import { branch, run } from '../../../index.ts';
import { cappedDisc } from '../../phased-models.ts';
import { debuggerWith } from './client.ts';

const api = await debuggerWith();
const { iterations } = await run(api.log, cappedDisc, { name: 'disc', rule: 'curvature:recursion=true' });
afterAll(() => api.close());

it('gives the phases as bands that cover the run, and each presolve', async () => {
  const { bands, presolves } = await api.get('phases', { run: 'disc' });
  expect(bands).toMatchObject([
    { phase: 'recursion', from: 0, event: 0 },
    { phase: 'safeguarded', from: bands[0].to + 1, to: iterations - 1 },
  ]);
  const opening = await api.get('moment', { run: 'disc', event: bands[1].event });
  expect(opening).toMatchObject({ type: 'variables.adjusted', iteration: bands[1].from });
  expect(presolves).toMatchObject([{ event: 2, iteration: 0 }]);

  await branch(api.log, 'disc', { name: 'inside', at: 1, rule: 'curvature:barrier=true' });
  expect(await api.get('phases', { run: 'inside' })).toMatchObject({
    bands: [
      { phase: 'recursion', to: 1 },
      { phase: 'barrier', from: 2 },
    ],
    presolves: [{ iteration: 0 }, { iteration: 2 }],
  });
});

it('neither plots nor shows stationarity in a phase that does not test it', async () => {
  const [recursion, safeguarded] = (await api.get('phases', { run: 'disc' })).bands;
  const key = ['criterion:feasibility', 'criterion:stationarity'];
  const { series } = await api.get('series', { run: 'disc', key });
  expect(series.map(({ iterations }) => iterations[0])).toEqual([0, safeguarded.from]);

  const untestedAt = async (iteration) => {
    const { criteria } = await api.get('moment', { run: 'disc', iteration });
    return criteria.filter(({ untestedIn }) => untestedIn).map(({ name, untestedIn }) => [name, untestedIn]);
  };
  expect(await untestedAt(recursion.to)).toEqual([['stationarity', 'recursion']]);
  expect(await untestedAt(safeguarded.to)).toEqual([]);
});

it('shows the steps that were cascaded, and none when cascading is off', async () => {
  const cascadesUnder = async (name, rule) => {
    await run(api.log, 'example:pooling', { name, rule });
    return (await api.get('phases', { run: name })).cascades;
  };
  expect(await cascadesUnder('on', 'curvature:recursion=true')).not.toEqual([]);
  expect(await cascadesUnder('off', 'curvature:recursion=true,cascade=false')).toEqual([]);
});

it('lists the tightened bounds, and finds them by their rows', async () => {
  expect(await api.get('presolve', { run: 'disc', search: 'cap' })).toMatchObject({
    summary: expect.stringContaining('2 singleton rows'),
    rows: [{ name: 'y', lower: expect.closeTo(-1.05, 3), lowerRow: 'disc', upper: 0.5, upperRow: 'cap' }],
  });
});

it("marks presolve's rows and bounds in the LP", async () => {
  const { rows } = await api.get('lp/rows', { run: 'disc' });
  expect(rows.filter(({ isBound }) => isBound).map(({ name }) => name)).toEqual(['cap', 'loose']);
  const [y] = (await api.get('lp/columns', { run: 'disc', search: 'y' })).rows;
  expect(y).toMatchObject({ upper: 0.5, upperRow: 'cap' });
  const { lp } = await api.get('why', { run: 'disc', name: 'column.y' });
  expect(lp[0].binding).toMatchObject([{ fromRow: 'cap' }]);
});

it('pauses once at a breakpoint that presolve comes under', async () => {
  const breakpoints = [{ kind: 'step', step: 'initialise' }];
  const made = await api.post('start', { model: 'example:pooling', breakpoints }).then(api.halted);
  expect(made).toMatchObject({ status: 'paused', lastEvent: 1 });
  const ended = await api.post('control', { run: made.run, action: 'continue' }).then(api.halted);
  expect(ended.status).toBe('converged');
});
