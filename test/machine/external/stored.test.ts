import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  audit,
  branch,
  check,
  compareRules,
  deleteRun,
  exportRun,
  importRun,
  openLog,
  show,
  why,
} from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../../machine/history.ts';
import { scratchFolder } from '../../command-line.ts';
import { hasPython } from '../../python.ts';
import { MARKET, runLoop, script } from './loops.ts';

const sourceOf = (log) => History.of(log, 'a').stateAt().model.source;
const rerunOf = async (log) => (await audit(log, 'a')).checks.find(({ name }) => name === 'rerun');

describe.skipIf(!hasPython())('a stored loop', () => {
  const PROJECT = script(`
    import ctypes, importlib, os, pathlib, sys, time
    sys.path.insert(0, str(pathlib.Path(__file__).parent / "src"))
    import early

    @rl.loop(initial={"p": 0}, files=["tables"], rule="damped:factor=0.9")
    def f(x, data):
        from late.deep import three
        four = importlib.import_module("plug" + "in").FOUR
        print("at", time.time_ns())
        os.system("echo from a solver >&2")
        ctypes.CDLL(None).printf(b'{"type": "result"}')
        order = list({"a", "b", "c", "d", "e"}).index("a")
        return rl.Pass(targets={"p": early.ONE + three() + four + int(open("tables/n.txt").read())}, watch={"order": order})`);
  const FILES = {
    'src/early.py': 'ONE = 1',
    'late/__init__.py': '',
    'late/deep.py': 'from .sibling import three',
    'late/sibling.py': 'def three():\n    return 3',
    'plugin.py': 'FOUR = 4',
    'tables/n.txt': '10',
    'notes.txt': 'not named',
  };

  it('has one hash in any folder, whatever it prints, and runs after its files are gone', async () => {
    const [{ log, folder, result }, other] = await Promise.all([
      runLoop(PROJECT, {}, FILES),
      runLoop(PROJECT, {}, FILES),
    ]);
    expect(result.values.p).toBeCloseTo(18, 5);
    expect(other.result.head).toBe(result.head);
    expect(show(log, 'a', { at: 2 }).output).toMatch(/^at \d+\nfrom a solver\n\{"type": "result"\}$/);
    expect(Object.keys(sourceOf(log).files)).toEqual([...Object.keys(FILES).slice(0, -1), 'loop.py'].sort());
    writeFileSync(join(folder, 'tables/n.txt'), '20');
    expect((await branch(log, 'a', { at: 1 })).values.p).toBe(result.values.p);
    rmSync(folder, { recursive: true });
    expect((await branch(log, 'a', { at: 1, rule: 'secant' })).values.p).toBeCloseTo(18, 5);
    expect((await audit(log, 'a')).verdict).toBe('passed');
  });

  it('may read what it did not name, and an audit leaves what it wrote alone', async () => {
    const text = MARKET.replace('print(', 'open("in.txt").read(); open("out.txt", "a").write("."); print(');
    const { log, folder, result } = await runLoop(text, {}, { 'in.txt': '' });
    expect((await audit(log, 'a')).verdict).toBe('passed');
    expect(readFileSync(join(folder, 'out.txt'), 'utf8')).toHaveLength(result.iterations);
    rmSync(folder, { recursive: true });
    expect(await rerunOf(log)).toMatchObject({
      outcome: 'not-made',
      message: expect.stringMatching(/in\.txt/),
    });
  });

  it('makes no pass twice, for a formula or for a branch', async () => {
    const text = MARKET.replace('print(', 'open("passes", "a").write("."); print(');
    const rule = { name: 'formula', parameters: { next: '3 - supply' } };
    const { log, folder, result } = await runLoop(text, { rule, maxIterations: 4 });
    expect(result).toMatchObject({ iterations: 4, values: { price: 2.125 } });
    await branch(log, 'a', { at: 2, maxIterations: 5, rule: 'damped' });
    expect(await branch(log, 'a', { at: 3, tolerance: 1 })).toMatchObject({ status: 'converged' });
    expect(readFileSync(join(folder, 'passes'), 'utf8')).toHaveLength(4 + 2);
  });

  it('takes its output through an export, and out with it when it is deleted', async () => {
    const { log } = await runLoop(MARKET);
    const file = join(scratchFolder(), 'a.jsonl');
    writeFileSync(file, [...exportRun(log, 'a')].join(''));
    const other = openLog();
    await importRun(other, file);
    expect(show(other, 'a', { at: 0 }).output).toBe('supply is 0.5\n');
    deleteRun(other, 'a');
    expect(other.db.all('SELECT * FROM outputs')).toEqual([]);
  });

  it('records versions, and says when they have changed', async () => {
    const site = scratchFolder({
      'site-packages/curves.py': '',
      'site-packages/Demand_Curves-1.2.dist-info/RECORD': 'curves.py,,',
    });
    const { log } = await runLoop(
      `import sys\nsys.path.append(${JSON.stringify(join(site, 'site-packages'))})\nimport curves\n${MARKET}`,
    );
    expect(History.of(log, 'a').stateAt().packages).toEqual({
      python: expect.stringMatching(/^3\.\d+\.\d+$/),
      demand_curves: '1.2',
    });
    expect(Object.keys(sourceOf(log).files)).toEqual(['loop.py']);
    renameSync(
      join(site, 'site-packages/Demand_Curves-1.2.dist-info'),
      join(site, 'site-packages/Demand_Curves-2.0.dist-info'),
    );
    expect((await branch(log, 'a', { at: 1 })).notices).toEqual([
      expect.stringMatching(/demand_curves changed from 1\.2 to 2\.0/),
    ]);
  });

  it.each([
    [
      'a random number',
      'random.random() * 1e-9',
      /^Made again with the same arguments.*not a function of its arguments/,
    ],
    [
      'a global variable',
      '(seen.append(1) or 0.1 ** len(seen))',
      /in a new process\. The pass is not a function of its arguments/,
    ],
  ])('fails the audit if it uses %s', async (_, term, message) => {
    const { log } = await runLoop(
      `import random\nseen = []\n${MARKET.replace('- supply}', `- supply + ${term}}`)}`,
    );
    expect(await rerunOf(log)).toMatchObject({ outcome: 'failed', message: expect.stringMatching(message) });
  });

  it('is driven by every rule, and can be checked and explained', async () => {
    const { log } = await runLoop(MARKET);
    const rules = ['damped', 'secant', 'anderson', 'aitken', 'adaptive', 'bisection', 'fixed-step:step=0.25'];
    const { runs } = await compareRules(log, 'a', { rules, at: 0, workers: 1 });
    for (const { run } of runs) expect(show(log, run).values.price, run).toBeCloseTo(2, 4);
    expect(runs).toHaveLength(1 + rules.length);
    expect(await check(log, { run: 'a' }, { cases: 4, sameAnswer: true })).toMatchObject({ ok: true });
    const { reads, message } = why(log, 'a', 'supply', { at: 0 });
    expect(message).toMatch(/^The pass/);
    expect(reads).toContainEqual({ name: 'iterative.price', at: 0, value: 1 });
  });
});
