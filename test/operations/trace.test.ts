import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  audit,
  auditReport,
  branch,
  check,
  compare,
  diagnose,
  exportRun,
  fix,
  importRun,
  importTrace,
  openLog,
  resume,
  run,
  runs,
  show,
  why,
} from 'relinear';
import { describe, expect, it } from 'vitest';
import { commandLine, scratchFolder } from '../command-line.ts';
import { market } from '../no-lp-model.ts';

const log = openLog();
const bring = (text, options) => importTrace(log, Buffer.from(text), options);

/** A live run of the market, and the table that its loop would have printed. */
async function printed(slope, factor, columns, maxIterations = 40) {
  const live = await run(log, market({ slope }), { rule: `damped:factor=${factor}`, maxIterations });
  const rows = Array.from({ length: live.iterations }, (_, at) => {
    const { price, bid } = show(log, live.run, { at }).values;
    const cells = { iter: `it${at + 1}`, price, price_target: bid, gap: Math.abs(bid - price) };
    return columns.map((name) => cells[name]).join(',');
  });
  return { live, text: [columns.join(','), ...rows].join('\n') };
}

const FAULTS = [
  ['cycle', 1, 1],
  ['oscillation', 0.97, 1],
  ['divergence', 1.2, 1],
  ['creep', 0.5, 0.01],
];

describe.each([[['iter', 'price', 'price_target']], [['iter', 'price', 'gap']], [['price']]])(
  'a table of %j',
  (columns) => {
    it.each(FAULTS)('shows the %s that the live loop has', async (kind, slope, factor) => {
      const { live, text } = await printed(slope, factor, columns);
      const trace = await bring(text);
      const [[expected], [found]] = await Promise.all(
        [live, trace].map(async ({ run }) => (await diagnose(log, run)).findings),
      );
      expect([expected.kind, found.kind, trace.status]).toEqual([kind, kind, 'iteration-limit']);
      expect(found).toMatchObject({ iteration: expected.iteration, branches: [] });
      expect(found.remedy).toContain('In your own loop: ');
      expect(compare(log, [live.run, trace.run]).runs[1].parting).toBeNull();
    });
  },
);

describe('the status of a table', () => {
  it.each([
    ['a target that is met', 'converged', 'p,p_target\n1,3\n2,2.5\n2.4,2.4', {}],
    ['a gap that has closed', 'converged', 'p,gap\n1,3\n2,0.5\n2.4,1e-9', {}],
    ['a gap above the usual tolerance', 'iteration-limit', 'p,gap\n1,3\n2,0.5\n2.4,1e-4', {}],
    ["a gap within the loop's own", 'converged', 'p,gap\n1,3\n2,0.5\n2.4,1e-4', { tolerance: 1e-3 }],
    [
      'a target that is met, and a gap that is open',
      'iteration-limit',
      'p,p_target,gap\n1,3,1\n2.4,2.4,1',
      {},
    ],
    ['moves that have stopped', 'stalled', 'p\n1\n2\n2.4\n2.4', {}],
    ['a column of changes', 'stalled', 'p,change\n1,1\n2,0.4\n2.4,0\n2.4,0', { tolerance: 0.1 }],
    ['new values that are only the next', 'stalled', 'p,p_new\n1,2\n2,2.4\n2.4,2.4', {}],
    ['those named as targets', 'converged', 'p,p_new\n1,2\n2,2.4\n2.4,2.4', { targets: { p: 'p_new' } }],
    ['a target of UNDF', 'failed', 'p,p_target\n1,1\n1,1\n1,UNDF', {}],
    ['a variable of +INF', 'failed', 'p\n1\n1e100\n+INF\nUNDF', {}],
  ])('with %s is %s', async (_, status, text, options) => {
    const trace = await bring(text, options);
    expect(trace.status).toBe(status);
    await diagnose(log, trace.run);
    expect((await audit(log, trace.run)).checks.slice(0, 3).map(({ outcome }) => outcome)).toEqual(
      Array(3).fill('passed'),
    );
  });
});

describe('an imported table', async () => {
  const { live, text } = await printed(0.5, 0.5, ['iter', 'price', 'price_target']);
  const file = join(scratchFolder(), 'market.csv');
  writeFileSync(file, text);
  const trace = await importTrace(log, file);

  it('is compared with live runs by the names that they share', async () => {
    const other = await run(log, market(), { rule: 'damped:factor=1' });
    const { sameAnswer, runs } = compare(log, [trace.run, live.run, other.run]);
    expect([trace.run, trace.status, sameAnswer]).toEqual(['market-1', 'converged', true]);
    expect(runs[2].parting).toMatchObject({ iteration: 1, message: 'price is 29 against 15.5' });
    const dearer = await run(log, market({ slope: 0.2 }));
    expect(compare(log, [trace.run, dearer.run]).sameAnswer).toBe(false);
  });

  it('says where a value came from', () => {
    expect(why(log, trace.run, 'price', { at: 1 })).toMatchObject({
      value: 15.5,
      message: 'It comes from the table market.csv.',
    });
  });

  it('cannot be run, and says why', async () => {
    const before = runs(log).length;
    for (const attempt of [branch, resume, fix, (log, run) => check(log, { run })])
      await expect(attempt(log, trace.run)).rejects.toThrow(
        /another program printed, so the log holds no model/,
      );
    expect(runs(log)).toHaveLength(before);
    const result = await audit(log, trace.run);
    expect(result.verdict).toBe('incomplete');
    expect(result.checks.find(({ name }) => name === 'final').message).toMatch(/holds no model/);
    expect(auditReport(log, result)).toContain('it1,2,29');
  });

  it('is exported and imported', async () => {
    const elsewhere = openLog();
    await importRun(elsewhere, exportRun(log, trace.run));
    expect(runs(elsewhere)).toMatchObject([{ head: trace.head, status: 'converged' }]);
  });
});

it('is told from an export by the command', () => {
  const cli = commandLine({ 'loop.csv': 'Run of 3 May\niter;a;b;target\n1;1,5;7;2\n2;2;8;2,25\n' });
  expect(cli.relinear('import', 'loop.csv').stderr).toMatch(
    /could be the target of a or b.*--target a=target/,
  );
  const { stdout } = cli.relinear('import', 'loop.csv', '--name', 'gams', '--target', 'a=target');
  expect(stdout).toMatch(
    /variables +a\n +targets +target\n +watched +b\n\ngams: iteration-limit after 2 iterations/,
  );
  writeFileSync(cli.path('export.csv'), cli.relinear('export', 'gams').stdout);
  expect(cli.relinear('import', 'export.csv').stdout).toBe('gams is already here.\n');
});
