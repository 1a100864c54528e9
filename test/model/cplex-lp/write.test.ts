import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import instantiate from 'highs';
import { expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { tidyBounds } from '../../../machine/solvers/screening.ts';
import { readCplexLp } from '../../../model/cplex-lp/read.ts';
import { writeCplexLp } from '../../../model/cplex-lp/write.ts';
import { hasGlpsol } from '../../machine/solvers/solvers.ts';
import { arbitraryLp, buildLp } from '../lp/arbitrary-lp.ts';

const AWKWARD = [
  'two words',
  'x[1]',
  'x(1)',
  '1st',
  '.5',
  'e1',
  'E',
  'inflow',
  'nan',
  'End',
  'st',
  'free',
  'gen',
]
  .concat(['a:b', 'a-b', 'a/2', 'a;', '(a', '\\', 'é', 'line\nbreak', 'x'.repeat(300), 'OBJ', '~r_1'])
  .concat('ONE_VAR_CONSTANT');
const names = fc.uniqueArray(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ minLength: 1 })), {
  minLength: 7,
  maxLength: 7,
});
const awkwardLp = fc.tuple(arbitraryLp({ integers: true }), names, names).map(([lp, columns, rows]) => ({
  ...lp,
  columnNames: columns.slice(0, lp.columnNames.length),
  rowNames: rows.slice(0, lp.rowNames.length),
}));

/** The format orders columns by their first mention. */
function byName(lp) {
  const columns = lp.columnNames.map((name, j) => {
    const entries = [lp.entryRows, lp.entryValues].map((all) => [
      ...all.slice(lp.starts[j], lp.starts[j + 1]),
    ]);
    return [name, [lp.cost[j] + 0, lp.columnLower[j] + 0, lp.columnUpper[j] + 0, lp.integer[j], entries]];
  });
  const { sense, offset, rowNames, rowLower, rowUpper } = lp;
  return { sense, offset, rowNames, rowLower, rowUpper, columns: Object.fromEntries(columns) };
}

it('writes a file that people can read', () => {
  const lp = buildLp((draft) => {
    draft.maximise({ 'x[a b]': 0.25, n: -1 }, 7);
    draft.column('x[a b]', { upper: 1e20 });
    draft.column('n', { integer: true, lower: -0.5, upper: 3.5 });
    draft.row('cap', { 'x[a b]': 1, n: -2 }, { atLeast: 1, atMost: 5 });
    draft.row('none', {}, { atMost: 1 });
  });
  expect(writeCplexLp(lp)).toBe(`\\ LP
\\ The column "x[a b]" is written as "x(a_b)".
\\ The objective's constant is the cost of ONE_VAR_CONSTANT, which is fixed at 1.
\\ The limits of the row "cap" are the bounds of ~r_1.
Maximize
 OBJ: + 0.25 x(a_b) - n + 7 ONE_VAR_CONSTANT
Subject To
 cap: + x(a_b) - 2 n - ~r_1 = 0
 none: + 0 x(a_b) <= 1
Bounds
 0 <= n <= 3
 ONE_VAR_CONSTANT = 1
 1 <= ~r_1 <= 5
Generals
 n
End
`);
});

it('reads back every digit', () => {
  const lps = arbitraryLp({ integers: true, size: 20 }).filter((lp) => lp.rowNames.length > 0);
  const returns = fc.property(lps, fc.double({ min: 1e-15, max: 1e15, noNaN: true }), (plain, factor) => {
    const [cost, entryValues, rowLower, rowUpper] = ['cost', 'entryValues', 'rowLower', 'rowUpper'].map(
      (part) => plain[part].map((value) => value * factor + 0),
    );
    const lp = { ...tidyBounds(plain), cost, entryValues, rowLower, rowUpper };
    expect(byName(readCplexLp(writeCplexLp(lp), 'out.lp').lp)).toEqual(byName(lp));
  });
  fc.assert(returns, { seed: 1977, numRuns: 300 });
});

const highs = await loadSolver('highs');
const optimumOf = async (lp) => (await highs.solve(lp, { seconds: 20 })).optimum?.objective;

async function expectSameOptimum(solveFile, numRuns) {
  let solved = 0;
  const agrees = fc.asyncProperty(awkwardLp, async (lp) => {
    const expected = await optimumOf(lp);
    fc.pre(expected !== undefined);
    expect(await solveFile(writeCplexLp(lp))).toBeCloseTo(expected, 4);
    solved++;
  });
  await fc.assert(agrees, { seed: 1977, numRuns });
  expect(solved).toBe(numRuns);
}

it('keeps the optimum through its own reader, whatever the names', () =>
  expectSameOptimum((text) => optimumOf(readCplexLp(text, 'out.lp').lp), 100));

it("keeps the optimum through HiGHS's reader", async () => {
  const library = await instantiate();
  await expectSameOptimum((text) => library.solve(text, { output_flag: false }).ObjectiveValue, 100);
});

it.skipIf(!hasGlpsol)('keeps the optimum through glpsol --lp', async () => {
  const cwd = mkdtempSync(join(process.env.RELINEAR_SCRATCH, 'lp-'));
  await expectSameOptimum((text) => {
    writeFileSync(join(cwd, 'out.lp'), text);
    const { status, stdout } = spawnSync('glpsol', ['--lp', 'out.lp', '--write', 'solution'], {
      cwd,
      timeout: 20_000,
    });
    expect(status, String(stdout)).toBe(0);
    return Number(/^s .* (\S+)$/m.exec(readFileSync(join(cwd, 'solution'), 'utf8'))[1]);
  }, 100);
});
