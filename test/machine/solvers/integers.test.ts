import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { readCplexLp } from '../../../model/cplex-lp/read.ts';
import { certify } from '../../../model/lp/certificate.ts';
import { buildLp } from '../../model/lp/arbitrary-lp.ts';
import { marketSplit } from './problems.ts';
import { installedSolvers } from './solvers.ts';

const highs = await loadSolver('highs');
const seconds = 20;
const SIZES = [1e3, 1e5, 1e6, 1e7, 1e9, 1e12, 1e15];

const whole = (min, max) => fc.integer({ min, max });
const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const terms = list(fc.oneof(fc.constant(0), whole(-4, 4)), 4);

/** Four flows, and three switches that each shut a flow or put a row in force. */
const arbitraryPlan = fc.record({
  sign: fc.constantFrom(1, -1),
  costs: list(whole(-3, 9), 4),
  charges: list(whole(-5, 30), 3),
  uppers: list(fc.oneof(fc.constant(Infinity), whole(1, 20)), 4),
  rows: fc.array(fc.record({ terms, limit: whole(-12, 12) }), { minLength: 1, maxLength: 4 }),
  mostOn: whole(1, 3),
  conditions: fc.array(
    fc.record({
      terms: fc.oneof(
        terms,
        whole(0, 3).map((j) => [0, 0, 0, 0].with(j, 1)),
      ),
      limit: fc.oneof(fc.constant(0), whole(-8, 8)),
      on: whole(0, 2),
      holdsAt: whole(0, 1),
      size: fc.oneof(
        fc.constantFrom(...SIZES),
        whole(3, 15).map((power) => 10 ** power),
      ),
      side: fc.constantFrom(1, -1),
    }),
    { minLength: 2, maxLength: 5 },
  ),
});

/** With `settings`, the LP for one setting of the switches, in which a row that is not in force is left out. */
function planLp({ sign, costs, charges, uppers, rows, mostOn, conditions }, settings?) {
  return buildLp((lp) => {
    const sum = (coefficients, side = 1) => coefficients.map((value, j) => [`x${j}`, side * value]);
    const charged = charges.reduce((total, charge, k) => total + charge * (settings?.[k] ?? 0), 0);
    lp[sign > 0 ? 'minimise' : 'maximise']({}, sign * charged);
    costs.forEach((cost, j) => void lp.column(`x${j}`, { cost: sign * cost, upper: uppers[j] }));
    rows.forEach(({ terms, limit }, i) => void lp.row(`r${i}`, sum(terms), { atMost: limit }));
    conditions.forEach(({ terms, limit, on, holdsAt, size, side }, i) => {
      if (settings && settings[on] !== holdsAt) return;
      const big = settings ? [] : [[`y${on}`, side * (holdsAt ? size : -size)]];
      const most = side * (limit + (settings ? 0 : holdsAt * size));
      lp.row(`m${i}`, [...sum(terms, side), ...big], side > 0 ? { atMost: most } : { atLeast: most });
    });
    if (settings) return;
    const switches = charges.map((cost, k) => [
      lp.column(`y${k}`, { cost: sign * cost, upper: 1, integer: true }),
      1,
    ]);
    lp.row('few', switches, { atMost: mostOn });
  });
}

/** The best over every setting, or undefined if M itself would decide the answer. */
async function enumerated(plan) {
  let best = Infinity;
  for (let bits = 0; bits < 8; bits++) {
    const settings = [0, 1, 2].map((k) => (bits >> k) & 1);
    if (settings[0] + settings[1] + settings[2] > plan.mostOn) continue;
    const { status, optimum } = await highs.solve(planLp(plan, settings), { seconds });
    if (status === 'unbounded' || optimum?.values.some((value) => value > 60)) return undefined;
    if (optimum) best = Math.min(best, plan.sign * optimum.objective);
  }
  return plan.sign * best;
}

describe.each(installedSolvers)('%s', { timeout: 120_000 }, async (name) => {
  const solver = await loadSolver(name);
  const optimumOf = async (text) => (await solver.solve(readCplexLp(text, 'a.lp').lp, { seconds })).optimum;

  it.each([...SIZES, 1e19, 1e25])('lets nothing through a big M of %d', async (size) => {
    for (const kind of ['Binary', 'General']) {
      const { objective, values } = await optimumOf(
        `Min 10 open + make + 20 buy\nst\n make - ${size} open <= 0\n make + buy >= 5\n${kind}\n open\nEnd`,
      );
      expect([objective, ...values]).toEqual([15, 1, 5, 0]);
    }
  });

  it.each([...SIZES, 1e30])(
    'keeps a semi-continuous column with a bound of %d out of its gap',
    async (size) => {
      const plan = (need, price) =>
        optimumOf(
          `Min x + ${price} buy\nst\n x + buy >= ${need}\nBounds\n 10 <= x <= ${size}\nSemi\n x\nEnd`,
        );
      expect((await plan(5, 20)).objective).toBe(10);
      expect((await plan(5, 1.5)).objective).toBe(7.5);
      expect((await plan(777, 20)).objective).toBe(777);
    },
  );

  it('agrees with enumeration, whatever the size of M', async () => {
    const statuses = new Set();
    const agrees = fc.asyncProperty(arbitraryPlan, async (plan) => {
      const expected = await enumerated(plan);
      fc.pre(expected !== undefined);
      const lp = planLp(plan);
      const { status, optimum } = await solver.solve(lp, { seconds });
      statuses.add(status);
      expect(status).toBe(Number.isFinite(expected) ? 'optimal' : 'infeasible');
      if (!optimum) return;
      expect(optimum.objective).toBeCloseTo(expected, 6);
      expect(certify(lp, optimum).fault).toBeUndefined();
    });
    await fc.assert(agrees, { seed: 1977, numRuns: name === 'glpsol' ? 40 : 120 });
    expect(statuses.size).toBe(2);
  });

  it('keeps its best point when it meets the time limit', async () => {
    const lp = buildLp(marketSplit);
    const { status, message, incumbent } = await solver.solve(lp, { seconds: 1 });
    expect([status, message]).toEqual(['time-limit', expect.stringContaining('not proved optimal')]);
    expect(certify(lp, incumbent).fault).toBeUndefined();
  });
});
