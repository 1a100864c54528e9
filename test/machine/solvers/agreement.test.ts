import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { loadHighs } from '../../../machine/solvers/highs.ts';
import { basisFor } from '../../../machine/solvers/warm-start.ts';
import { certify } from '../../../model/lp/certificate.ts';
import { arbitraryLp } from '../../model/lp/arbitrary-lp.ts';
import { installedSolvers } from './solvers.ts';

const highs = await loadSolver('highs');
const seconds = 20;

function expectAgreement(lp, outcome, reference) {
  expect(outcome.status).toBe(reference.status);
  expect(outcome.status).not.toBe('failed');
  if (outcome.status !== 'optimal') return;
  expect(outcome.optimum.objective).toBeCloseTo(reference.optimum.objective, 5);
  expect(certify(lp, outcome.optimum).fault).toBeUndefined();
  expect(certify(lp, reference.optimum).fault).toBeUndefined();
}

describe.each(installedSolvers)('%s on generated LPs', { timeout: 60_000 }, async (name) => {
  const solver = await loadSolver(name);
  const second = await loadSolver(name === 'highs' ? 'jslp' : 'highs');
  const settings = { seed: 1977, numRuns: name === 'glpsol' ? 40 : 150 };

  it.each([false, true])(
    'agrees with a second solver, with strong duality, when integers is %s',
    async (integers) => {
      const statuses = new Set();
      const agrees = fc.asyncProperty(arbitraryLp({ integers }), async (lp) => {
        const outcome = await solver.solve(lp, { seconds });
        statuses.add(outcome.status);
        expectAgreement(lp, outcome, await second.solve(lp, { seconds }));
      });
      await fc.assert(agrees, settings);
      expect([...statuses].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
    },
  );

  it("reaches the same answer from another LP's basis", async () => {
    const agrees = fc.asyncProperty(arbitraryLp(), arbitraryLp(), async (other, lp) => {
      const basis = (await highs.solve(other, { seconds })).optimum?.basis;
      const warm = await solver.solve(lp, { seconds, basis: basisFor(lp, basis && { ...other, basis }) });
      expectAgreement(lp, warm, await highs.solve(lp, { seconds }));
    });
    await fc.assert(agrees, settings);
  });
});

it('highs gives the same bits in two instances with different pasts', { timeout: 60_000 }, async () => {
  const second = await loadHighs();
  const lps = arbitraryLp({ size: 25 });
  const repeats = fc.asyncProperty(lps, lps, fc.boolean(), async (other, lp, warm) => {
    const basis = (await highs.solve(other, { seconds })).optimum?.basis;
    const options = { seconds, basis: basisFor(lp, warm && basis ? { ...other, basis } : undefined) };
    expect(await highs.solve(lp, options)).toStrictEqual(await second.solve(lp, options));
  });
  await fc.assert(repeats, { seed: 1977, numRuns: 150 });
});
