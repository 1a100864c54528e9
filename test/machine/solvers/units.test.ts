import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { certify, primalResidual } from '../../../model/lp/certificate.ts';
import { inUnits } from '../../../model/lp/units.ts';
import { arbitraryLp, buildLp } from '../../model/lp/arbitrary-lp.ts';
import { installedSolvers } from './solvers.ts';

const highs = await loadSolver('highs');
const seconds = 20;

const factor = (digits) =>
  fc
    .oneof(
      fc.constantFrom(-digits, 0, digits),
      fc.integer({ min: -10 * digits, max: 10 * digits }).map((n) => n / 10),
    )
    .map((power) => 10 ** power);
const arbitraryUnits = fc.constantFrom(3, 6, 9, 9).chain((digits) => {
  const factors = fc.array(factor(digits), { minLength: 7, maxLength: 7 });
  return fc.record({ rows: factors, columns: factors, objective: factor(digits) });
});

describe.each(installedSolvers)('%s', { timeout: 120_000 }, async (name) => {
  const solver = await loadSolver(name);

  it.each([false, true])(
    'gives the same answer in units up to 1e9 apart, when integers is %s',
    async (integers) => {
      const statuses = new Set();
      const same = fc.asyncProperty(arbitraryLp({ integers }), arbitraryUnits, async (lp, given) => {
        const units = {
          ...given,
          columns: [...lp.integer].map((whole, j) => (whole ? 1 : given.columns[j])),
        };
        const rescaled = inUnits(lp, units);
        const [expected, found] = [
          await highs.solve(lp, { seconds }),
          await solver.solve(rescaled, { seconds }),
        ];
        statuses.add(found.status);
        expect(found.status).toBe(expected.status);
        if (found.status !== 'optimal') return;
        expect(found.optimum.objective / units.objective).toBeCloseTo(expected.optimum.objective, 4);
        const values = found.optimum.values.map((value, j) => value * units.columns[j]);
        expect(primalResidual(lp, values).error).toBeLessThan(1e-6);
        expect(certify(rescaled, found.optimum).fault).toBeUndefined();
      });
      await fc.assert(same, { seed: 1977, numRuns: name === 'glpsol' ? 40 : 150 });
      expect([...statuses].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
    },
  );

  it.each([1e12, 1e19, 1e20, 1e30])('loses no digit to bounds of %d that do not bind', async (far) => {
    const lp = buildLp((draft) => {
      for (const column of ['x', 'y']) draft.column(column, { lower: -far, upper: far });
      draft.minimise({ x: 1 });
      draft.row('r', { x: 1, y: 1 }, { atLeast: 3.5, atMost: far });
      draft.row('s', { x: 1, y: -1 }, { atLeast: 1.25 });
    });
    expect((await solver.solve(lp, { seconds })).optimum.objective).toBe(2.375);
  });

  it.each([1e19, 1e20])('takes a bound of %d for what it is', async (upper) => {
    const lp = buildLp((draft) => {
      draft.maximise({ x: 1 });
      draft.row('r', { [draft.column('x')]: 1, [draft.column('y', { upper })]: -1 }, { atMost: 1 });
    });
    const expected = upper < 1e20 ? { optimum: { objective: upper } } : { status: 'unbounded' };
    expect(await solver.solve(lp, { seconds })).toMatchObject(expected);
  });

  it('does not take what is left of a subtraction for a limit in small units', async () => {
    const lp = buildLp((draft) => {
      draft.minimise({ x: 1, y: 1 });
      draft.row('none', { [draft.column('x')]: 1 }, { atMost: 0.3 - 0.1 - 0.2 });
      draft.row('some', { [draft.column('y')]: 1 }, { atLeast: 4 });
    });
    expect((await solver.solve(lp, { seconds })).optimum.objective).toBeCloseTo(4, 9);
  });
});
