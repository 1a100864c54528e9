import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { History } from '../../machine/history.ts';
import { SolvedLp } from '../../model/lp/solution.ts';
import { EventLog } from '../../store/event-log.ts';
import { commandLine } from '../command-line.ts';
import { installedSolvers } from '../machine/solvers/solvers.ts';

const COLUMNS = ['iteration', 'cracked', 'cost1', 'naphtha1', 'naphtha2', 'objective', 'octane'];
const PAPER = [
  [0, 200, 4.3, 5000, 4800, 1600, 84.6],
  [1, 400, 4.25, 5000, 4600, 1825, 84.7],
  [2, 600, 4.25, 5000, 4400, 1800, 84.8],
  [3, 800, 4.25, 5000, 4200, 1775, 84.9],
  [4, 1000, 4.25, 5000, 4000, 1750, 85],
];

describe("the paper's blend", () => {
  it.each(installedSolvers)('gives its table, profit and dual on %s', (solver) => {
    const { relinear, path } = commandLine();
    const { stdout, status } = relinear('run', 'example:blend', '--name', 'paper', '--solver', solver);
    const [heading, ...lines] = stdout.split('\n').map((line) => line.trim().split(/\s+/).slice(0, 7));
    expect(status).toBe(0);
    expect(heading).toEqual(COLUMNS);
    expect(lines.slice(0, 5).map((cells) => cells.map(Number))).toEqual(PAPER);
    expect(stdout).toMatch(/profit +1500\n/);

    const history = History.of(new EventLog(path('relinear.db')), 'paper');
    for (const [iteration] of PAPER) {
      const { matrix, optimum } = history.stateAfter(iteration);
      expect(new SolvedLp(matrix, optimum).row('LIMITGAS').dual).toBeCloseTo(0.125, 9);
    }
  });

  it("branches from the log alone, after the model's file has gone", () => {
    const { json, relinear, path } = commandLine({ 'blend.ts': readFileSync('examples/blend.ts') });
    const parent = json('run', 'blend.ts', '--name', 'paper');
    rmSync(path('blend.ts'));

    const bold = json('branch', 'paper', '--at', '1', '--rule', 'fixed-step:step=600', '--name', 'bold');
    expect(bold).toMatchObject({
      status: 'converged',
      iterations: 3,
      values: { cracked: 1000, profit: 1500 },
    });
    const over = json('branch', 'paper', '--at', '0', '--rule', 'fixed-step:step=300', '--name', 'over');
    expect(over.values).toMatchObject({ cracked: 1100, profit: 1462.5 });

    expect(json('show', 'paper')).toMatchObject(parent);
    expect(json('runs')).toMatchObject([
      { run: 'paper', status: 'converged', iterations: 5, parent: null },
      { run: 'bold', parent: 'paper' },
      { run: 'over', parent: 'paper' },
    ]);
    expect(relinear('runs').stdout).toMatch(/├ bold .* at 1: rule fixed-step:step=600\n└ over /);
    expect(json('show', 'bold', '--at', '1')).toMatchObject({
      iterative: { cracked: 400 },
      reestimated: { cost1: 4.25 },
      lp: { naphtha1: 5000, naphtha2: 4600 },
      postLp: { octane: 84.7 },
    });
  });
});
