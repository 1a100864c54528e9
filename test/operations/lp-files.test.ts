import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { audit, branch, defineModel, diagnose, exportLp, importRun, openLog, run } from 'relinear';
import { describe, expect, it } from 'vitest';
import { readMps } from '../../model/mps/read.ts';
import { inflated } from '../../operations/loading/gzip.ts';
import { readLpFile } from '../../operations/loading/lp-files.ts';
import { checkOf, eventsOf, forged } from '../analysis/audit/forgery.ts';
import { commandLine, scratchFolder } from '../command-line.ts';
import { marketSplit } from '../machine/solvers/problems.ts';
import { installedSolvers } from '../machine/solvers/solvers.ts';
import { SAMPLE } from '../model/mps/sample.ts';

const fixture = (name) => `test/fixtures/lp-files/${name}`;
const fileOf = (name, contents, others = {}) => join(scratchFolder({ [name]: contents, ...others }), name);

it('solves a file in one pass, and shows its columns by name', async () => {
  const text = `ROWS\n N cost\n G need\nCOLUMNS\n __proto__ cost 1 need 1\n then cost 3 need 1\n x[1] cost 9 need 1
RHS\n need 5 cost -10\nBOUNDS\n UP __proto__ 2\nENDATA`;
  const result = await run(openLog(), fileOf('lp.mps', text));
  expect(result).toMatchObject({ status: 'converged', iterations: 1, objective: 21 });
  expect(Object.entries(result.values)).toEqual([
    ['__proto__', 2],
    ['then', 3],
    ['x[1]', 0],
  ]);
});

it('records the LP of the file and its notices, even when it is infeasible', async () => {
  const log = openLog();
  const result = await run(log, fileOf('lp.mps', SAMPLE));
  expect([result.status, result.notices.length]).toEqual(['infeasible', 3]);
  expect(readMps(exportLp(log, result.run), 'out.mps')).toEqual(readMps(SAMPLE, 'lp.mps'));
});

// Each was written by the program that it is named after. PuLP leaves its constant of 7.5 out of its files.
it.each([
  ['pyomo.lp', 30.25],
  ['pyomo.mps', 30.25],
  ['scip.lp', 30.25],
  ['scip.mps', 30.25],
  ['pulp.lp', 32.25 - 7.5],
  ['pulp.mps', 32.25 - 7.5],
  ['highs.lp', 25.75],
  ['highs.mps', 25.75],
  ['glpk.lp', 32.25],
  ['glpk-constant.mps', 10],
])("%s gives its writer's own optimum", async (name, objective) => {
  expect(await run(openLog(), fixture(name))).toMatchObject({ status: 'converged', objective });
});

describe.each(installedSolvers)('on %s', (solver) => {
  it.each([
    ['big-m.mps', 15],
    ['xpress-star-rhs.mps', 10],
    ['pulp-max.mps', 11],
    ['blank-name-continues.mps', 10],
    ['free-1e20.mps', 2.375],
  ])('%s gives %d, and passes its audit', async (name, objective) => {
    const log = openLog();
    expect(await run(log, fixture(name), { solver, name: 'file' })).toMatchObject({
      status: 'converged',
      objective,
    });
    expect((await audit(log, 'file', { crossCheck: true })).verdict).toBe('passed');
  });

  const open = defineModel({
    generate(_, lp) {
      lp.maximise({ x: 1 });
      lp.row('R', { [lp.column('x')]: 1, [lp.column('y', { upper: 1e20 })]: -1 }, { atMost: 0 });
    },
    read: () => ({}),
    test: () => ({}),
  });
  it.each([fixture('bound-1e20.mps'), open])('1e20 is no bound, and the ray is named (%#)', async (model) => {
    const log = openLog();
    expect((await run(log, model, { solver, name: 'open' })).status).toBe('unbounded');
    expect((await diagnose(log, 'open')).findings[0].evidence.columns).toEqual(['x', 'y']);
  });

  it('a file in odd units gives the same answer, and passes its audit', async () => {
    const text = 'Max 3e-9 x + 2e9 y\nst\n a: 1e-18 x + y <= 4e-9\n b: x <= 3e9\nEnd';
    const log = openLog();
    const { objective } = await run(log, fileOf('odd.lp', text), { solver, name: 'odd' });
    expect(objective).toBeCloseTo(11, 9);
    expect((await audit(log, 'odd', { crossCheck: true })).verdict).toBe('passed');
  });
});

it('tells the terminal of a sense in a comment, and prints the LP format', () => {
  const { relinear, json, path } = commandLine({ 'plan.mps': readFileSync(fixture('pulp-max.mps')) });
  expect(relinear('run', 'plan.mps', '--name', 'plan').stdout).toContain('*SENSE:Maximize');
  const { lp } = json('lp', 'plan', '--form', 'lp');
  expect(readLpFile(Buffer.from(lp)).lp).toEqual(readLpFile(path('plan.mps')).lp);
});

describe('a gzipped file', () => {
  const packed = (name) => gzipSync(readFileSync(fixture(name)));

  it.each(['pyomo.lp', 'pyomo.mps'])('is run, named and audited as %s', async (name) => {
    const log = openLog();
    const result = await run(log, fileOf(`${name}.GZ`, packed(name)));
    expect(result).toMatchObject({ run: 'pyomo-1', objective: 30.25 });
    expect((await audit(log, result.run)).verdict).toBe('passed');
    expect(readLpFile(packed(name))).toEqual(readLpFile(fixture(name)));
  });

  it('finds the names of a .nl file, packed or not', async () => {
    const header = 'g3 1 1 0\n 1 1 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 1 1\n 0 0\n 0 0 0 0 0\n';
    const text = `${header}C0\nn0\nO0 0\nn0\nr\n2 3\nb\n3\nk0\nJ0 1\n0 1\nG0 1\n0 2\n`;
    const log = openLog();
    const file = fileOf('m.nl.gz', gzipSync(text), {
      'm.col.gz': gzipSync('flow\n'),
      'm.row': 'need\ncost\n',
    });
    const { objective, values } = await run(log, file);
    expect(objective).toBeCloseTo(6, 9);
    expect(JSON.stringify(values)).toMatch(/flow.*need|need.*flow/);
  });

  it('is refused when it is cut short, is code, or unpacks to too much', async () => {
    await expect(run(openLog(), fileOf('a.lp.gz', packed('pyomo.lp').subarray(0, 99)))).rejects.toThrow(
      'cut short',
    );
    await expect(run(openLog(), fileOf('a.ts.gz', gzipSync('')))).rejects.toThrow('gunzip');
    expect(() => inflated(gzipSync(Buffer.alloc(2000)), 'a.gz', 1000)).toThrow(
      'over the limit of 1000 bytes',
    );
  });
});

it('a run that the first release misread opens, is not called tampered, and branches to the right answer', async () => {
  const log = openLog();
  await importRun(log, fixture('pulp-max-by-first-release.jsonl'));
  const result = await audit(log, 'pulp-max');
  expect([result.verdict, result.mismatch]).toEqual(['incomplete', null]);
  expect(checkOf(result, 'rerun').message).toContain('revision 1 of the reader mps, and this is revision 2');
  const again = await branch(log, 'pulp-max', { at: 0 });
  expect(again).toMatchObject({ status: 'converged', objective: 11 });
  expect(again.notices.join()).toContain('The reader of .mps files changed');
  expect((await audit(log, again.run)).mismatch).toBeNull();
});

it('the audit rounds the integers, so a leak through a big M fails it', async () => {
  const log = openLog();
  await run(log, fixture('big-m.mps'), { name: 'honest' });
  const leak = { objective: 5.000005, values: Float64Array.of(5e-7, 5, 0), duals: Float64Array.of(0, 1) };
  const events = eventsOf(log, 'honest').map((event) =>
    event.optimum ? { ...event, optimum: leak } : event,
  );
  expect(checkOf(await audit(forged(events), 'forged'), 'lps').mismatch.field).toBe(
    'primal infeasibility at the row LINK',
  );
});

it('a MILP that meets the time limit gives its best point, which the audit checks', async () => {
  const misses = (solution) => solution.columnNames.filter((name) => name.startsWith('miss'));
  const model = defineModel({
    generate: (_, lp) => marketSplit(lp),
    read: (solution) => ({
      missed: misses(solution).reduce((sum, name) => sum + solution.column(name).value, 0),
    }),
    postLp: ({ lp }) => ({ twice: 2 * lp.missed }),
    test: () => ({}),
  });
  const log = openLog();
  const { status, objective, values } = await run(log, model, { name: 'short', timeLimit: 1 });
  expect(status).toBe('time-limit');
  expect(values).toEqual({ missed: expect.closeTo(objective), twice: expect.closeTo(2 * objective) });
  expect((await audit(log, 'short')).verdict).toBe('passed');
  const events = eventsOf(log, 'short');
  const last = events.at(-1);
  const { point, lp } = last.incumbent;
  const lies = [
    [{ point: { ...point, values: point.values.map(() => 0) } }, 'lps', /^primal infeasibility/],
    [{ point: { ...point, objective: -1 }, objective: -1 }, 'lps', /^objective$/],
    [{ point: { ...point, duals: point.duals.map(() => 7) } }, 'lps', /^dual/],
    [{ objective: -1 }, 'final', /^objective$/],
    [{ lp: { missed: lp.missed - 1 } }, 'final', /^lp.missed$/],
    [{ postLp: { twice: -1 } }, 'final', /^postLp.twice$/],
  ];
  for (const [lie, check, field] of lies) {
    const forgery = events.with(-1, { ...last, incumbent: { ...last.incumbent, ...lie } });
    expect(checkOf(await audit(forged(forgery), 'forged', { model }), check).mismatch.field).toMatch(field);
  }
});
