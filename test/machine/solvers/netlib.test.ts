import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { certify } from '../../../model/lp/certificate.ts';
import { readMps } from '../../../model/mps/read.ts';
import { writeMps } from '../../../model/mps/write.ts';
import { hasSharedData, sharedPath } from '../../shared-data.ts';
import { installedSolvers } from './solvers.ts';

const present = hasSharedData();
const lines = present
  ? readFileSync(sharedPath('data', 'mps', 'reference.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
  : [];
const references = lines.slice(1).map((line) => line.split(','));
const load = (name) => readMps(readFileSync(sharedPath('data', 'mps', `${name}.mps`)), name);

/** jslp's dense tableau takes seconds on anything larger. */
const JSLP_CELLS = 40_000;

describe.skipIf(!present)('Netlib', { timeout: 60_000 }, () => {
  it.each(references)('%s', async (name, columns, rows, _sense, published) => {
    const lp = load(name);
    expect([lp.columnNames.length, lp.rowNames.length]).toEqual([Number(columns), Number(rows)]);
    expect(readMps(writeMps(lp, { form: 'fixed' }), name)).toEqual(lp);
    for (const solver of installedSolvers) {
      if (solver === 'jslp' && columns * rows > JSLP_CELLS) continue;
      const { status, optimum } = await (await loadSolver(solver)).solve(lp, { seconds: 50 });
      expect(status, solver).toBe(published === 'infeasible' ? 'infeasible' : 'optimal');
      if (!optimum) continue;
      // The published values leave out the objective's constant, which only e226 has.
      expect((optimum.objective - lp.offset) / published, solver).toBeCloseTo(1, 8);
      expect(certify(lp, optimum).fault, solver).toBeUndefined();
    }
  });

  it('takes the constant of e226 as the negative of its right-hand side', () => {
    expect(load('e226').offset).toBe(7.113);
  });
});
