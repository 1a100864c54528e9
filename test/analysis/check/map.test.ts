import { check, type Log, openLog, outcomeMap, quantities, run, runCase, runs } from 'relinear';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { fixedPoint, twoWells } from './models.ts';

let log: Log;
beforeEach(() => {
  log = openLog();
});
afterEach(() => log.close());

describe('the outcome map', () => {
  const axes = { x: { name: 'cracked' }, y: { name: 'rule.step', range: [100, 500] }, size: 3 };

  it('gives each cell the outcome that the case has as a run, and keeps none', async () => {
    const { x, y, cells } = await outcomeMap(log, 'example:blend', { ...axes, within: 6 });
    expect([x.values, y.values]).toEqual([
      [0, 500, 1000],
      [100, 300, 500],
    ]);
    expect(cells.map(({ iterations }) => iterations)).toEqual([11, 6, 1, 5, 3, 1, 3, 2, 1]);
    expect(cells.filter(({ violation }) => violation)).toMatchObject([
      { column: 0, row: 0, status: 'converged' },
    ]);
    expect(runs(log)).toEqual([]);
    for (const { values, status, iterations, objective } of cells) {
      expect(await runCase(log, 'example:blend', values)).toMatchObject({ status, iterations, objective });
    }
  });

  it('stores a case as the very run that the same settings would give', async () => {
    const stored = await runCase(log, 'example:blend', { cracked: 50, market: 9000, 'rule.step': 300 });
    const direct = await run(log, 'example:blend', {
      set: { cracked: 50, market: 9000 },
      rule: 'fixed-step:step=300',
    });
    expect(stored.head).toBe(direct.head);
  });

  it("shows the basins of an algebraic model's stored run", async () => {
    await run(log, twoWells, { name: 'wells' });
    const { cells } = await outcomeMap(
      log,
      { run: 'wells' },
      { x: { name: 'x', range: [-1.1, 1.1] }, y: { name: 'y' }, size: 2 },
    );
    expect(cells.map(({ answer }) => answer)).toEqual([1, 2, 1, 2]);
  });

  it('gives the cells that it has when it is interrupted', async () => {
    const stop = new AbortController();
    const onCell = (_, done) => done === 4 && stop.abort();
    const map = await outcomeMap(log, 'example:blend', { ...axes, signal: stop.signal, onCell });
    expect([map.cells.length, map.interrupted]).toEqual([4, true]);
  });

  it('needs two single numbers', async () => {
    await expect(outcomeMap(log, 'example:blend', { ...axes, y: axes.x })).rejects.toThrow(/both of these/);
    const model = fixedPoint(() => 1, { data: { costs: [1, 2] } });
    await expect(outcomeMap(log, model, { x: { name: 'x' }, y: { name: 'costs' } })).rejects.toThrow(
      /costs\[0\]/,
    );
  });
});

describe('quantities', () => {
  it("lists the model's own ranges first, and suggests others that its shapes allow", async () => {
    const model = fixedPoint(() => 500, {
      data: { x: 3, share: 0.9, periods: 5, label: 'text', cap: Infinity, cost: 4 },
      shapes: { share: { kind: 'number', min: 0, max: 1 }, periods: { kind: 'number', integer: true } },
      bounds: () => ({ x: [0, Infinity] }),
      vary: { cost: [1, 9] },
    });
    const found = await quantities(log, model);
    expect(found[0]).toEqual({ name: 'cost', kind: 'data', own: 4, range: [1, 9], declared: true });
    expect(Object.fromEntries(found.slice(1).map(({ name, range }) => [name, range]))).toEqual({
      x: [0, 1000],
      'rule.factor': [0.2, 2],
      'data.x': [1.5, 4.5],
      share: [0.45, 1],
      periods: [2, 8, 1],
    });
    const { varied, cases } = await check(log, model, { vary: { periods: [1, 4] } });
    expect([varied[0].range, cases]).toEqual([[1, 4, 1], 4]);
  });

  it("leaves out the ranges of the model's own rule under another rule", async () => {
    const model = fixedPoint(() => 2, { vary: { x: [0, 9], 'rule.factor': [0.5, 1] } });
    const declared = async (rule) =>
      (await quantities(log, model, { rule })).filter((one) => one.declared).length;
    expect([await declared(undefined), await declared('secant')]).toEqual([2, 1]);
    expect((await run(log, model, { starts: 2 })).status).toBe('converged');
  });
});
