import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import library from 'javascript-lp-solver';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadGlpsol } from '../../../machine/solvers/glpsol.ts';
import { loadHighs } from '../../../machine/solvers/highs.ts';
import { jslp } from '../../../machine/solvers/jslp.ts';
import { solverFrom } from '../../../machine/solvers/solver-from.ts';
import { buildLp } from '../../model/lp/arbitrary-lp.ts';

const lp = buildLp((draft) => {
  draft.maximise({ x: 2 });
  draft.row('r', { [draft.column('x')]: 1 }, { atMost: 3 });
});
const seconds = 20;

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

it('retries cold when a warm start throws, and says so', async () => {
  const simplex = (_, { basis }) => {
    if (basis) throw new Error('singular');
    return { status: 'optimal', pivots: 4, values: Float64Array.of(3), duals: Float64Array.of(2) };
  };
  const solver = solverFrom({ name: 'fussy', version: '1', hasBasis: true, simplex });
  const basis = { columns: Uint8Array.of(1), rows: Uint8Array.of(2) };
  expect(await solver.solve(lp, { seconds, basis })).toMatchObject({
    status: 'optimal',
    start: 'cold-retry',
  });
});

it('replaces highs after a solve that threw', async () => {
  const highs = await loadHighs();
  expect((await highs.solve({ ...lp, entryRows: Int32Array.of(7) }, { seconds })).status).toBe('failed');
  const outcomes = await Promise.all([highs.solve(lp, { seconds }), highs.solve(lp, { seconds })]);
  expect(outcomes.map(({ optimum }) => optimum.objective)).toEqual([6, 6]);
});

describe('jslp', () => {
  function cycle() {
    for (;;) this.pivot(1, 1);
  }
  it.each([
    ['stops short of the optimum', () => 0],
    ['cycles', cycle],
    [
      'claims that a bounded LP is not',
      function () {
        this.bounded = false;
      },
    ],
  ])('fails when the library %s', async (_, phase2) => {
    vi.spyOn(library.Tableau.prototype, 'simplex').mockImplementation(phase2);
    expect((await jslp.solve(lp, { seconds })).status).toBe('failed');
  });

  it('refuses an LP too large for a dense tableau', async () => {
    const large = buildLp((draft) => {
      for (let j = 0; j < 6000; j++) draft.column(`x${j}`, { upper: 1 });
    });
    expect((await jslp.solve(large, { seconds })).message).toContain('--solver highs');
  });
});

describe.skipIf(process.platform === 'win32')('glpsol', () => {
  /** Makes a folder both the PATH and the temporary folder, with `script` as its glpsol. */
  function standIn(script) {
    const folder = mkdtempSync(join(tmpdir(), 'relinear-test-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const program = `#!/bin/sh\n[ "$1" = --version ] && echo "GLPK 9.9" && exit\n${script}\n`;
    if (script) writeFileSync(join(folder, 'glpsol'), program, { mode: 0o755 });
    vi.stubEnv('PATH', folder);
    vi.stubEnv('TMPDIR', folder);
    return folder;
  }

  it('says how to install it when it is missing', async () => {
    standIn();
    await expect(loadGlpsol()).rejects.toThrow('glpk-utils');
  });

  it.each([
    ['hangs', 'exec /bin/sleep 60', 0.1, { status: 'time-limit' }],
    ['crashes', 'echo out of memory; exit 1', seconds, { message: 'glpsol failed: out of memory' }],
    ['answers another LP', 'echo "s bas 0 0 f f 0" > solution', seconds, { status: 'failed' }],
  ])('gives a status and leaves no files when it %s', async (_, script, limit, expected) => {
    const folder = standIn(script);
    expect(await (await loadGlpsol()).solve(lp, { seconds: limit })).toMatchObject(expected);
    expect(readdirSync(folder)).toEqual(['glpsol']);
  });
});

it('takes an optimum that HiGHS disowns because large terms cancel', async () => {
  const highs = await loadHighs();
  for (const k of [5, 9, 10]) {
    const level = (1e5 * k) / 7;
    const cancelling = buildLp((draft) => {
      const [x, y] = [draft.column('x'), draft.column('y')];
      draft.minimise({ x: (1e7 * k) / 3, y: (-1e7 * k) / 7 });
      draft.row('least', { [x]: 1 }, { atLeast: level });
      draft.row('most', { [y]: 11 }, { atMost: ((level * 7) / 3) * 11 });
    });
    const { optimum } = await highs.solve(cancelling, { seconds });
    expect([...optimum.values]).toEqual([expect.closeTo(level), expect.closeTo((level * 7) / 3)]);
  }
});
