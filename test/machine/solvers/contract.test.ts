import { describe, expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { basisFor } from '../../../machine/solvers/warm-start.ts';
import { certify } from '../../../model/lp/certificate.ts';
import { SolvedLp } from '../../../model/lp/solution.ts';
import { buildLp } from '../../model/lp/arbitrary-lp.ts';
import { installedSolvers } from './solvers.ts';

const close = (value) => expect.closeTo(value, 9);

function blend(lp, sign = 1) {
  lp[sign > 0 ? 'maximise' : 'minimise']();
  lp.column('VN1R', { cost: sign * 0.25 });
  lp.column('VN2R', { cost: sign * 0.125 });
  lp.row('LIMITN1', { VN1R: 1 }, { atMost: 5000 });
  lp.row('LIMITGAS', { VN1R: 1, VN2R: 1 }, { atMost: 9600 });
}

/** A dense LP that takes many pivots. `tilt` moves its costs a little. */
function mill({ tilt = 0, rows = [0, 30], columns = [0, 40] } = {}) {
  const wobble = (i, j) => 1.5 + Math.sin(7 * i * i + 3 * j * j + i * j);
  return buildLp((lp) => {
    lp.maximise();
    for (let i = rows[0]; i < rows[1]; i++) lp.row(`r${i}`, {}, { atMost: 100 + i });
    for (let j = columns[0]; j < columns[1]; j++) {
      lp.column(`x${j}`, { cost: 10 + wobble(99, j) + tilt * wobble(98, j), upper: 6 });
      for (let i = rows[0]; i < rows[1]; i++) lp.add(`r${i}`, `x${j}`, wobble(i, j));
    }
  });
}

describe.each(installedSolvers)('%s', async (name) => {
  const solver = await loadSolver(name);
  const outcomeOf = (generate) => solver.solve(buildLp(generate), { seconds: 20 });

  async function solved(generate) {
    const lp = buildLp(generate);
    const outcome = await solver.solve(lp, { seconds: Infinity });
    expect(outcome.message).toBeUndefined();
    expect(certify(lp, outcome.optimum).fault).toBeUndefined();
    expect(outcome.optimum.basis !== undefined).toBe(solver.hasBasis);
    return new SolvedLp(lp, outcome.optimum);
  }

  it.each([1, -1])('gives values, activities, slacks and duals when the sign is %i', async (sign) => {
    const solution = await solved((lp) => {
      blend(lp, sign);
      lp.column('POOR', { cost: sign * 0.0625, rows: { LIMITGAS: 1 } });
      lp.row('LOOSE', { VN2R: 2 }, { atLeast: 200 });
    });
    expect(solution.objective).toBe(sign * 1825);
    expect(solution.column('VN2R')).toMatchObject({ value: 4600, reducedCost: 0 });
    expect(solution.column('POOR')).toMatchObject({ value: 0, reducedCost: -sign * 0.0625 });
    expect(solution.row('LIMITGAS')).toMatchObject({ activity: 9600, slack: 0, dual: sign * 0.125 });
    expect(solution.row('LOOSE')).toMatchObject({ activity: 9200, slack: 9000, dual: 0 });
  });

  it.each(['maximise', 'minimise'])('gives a bound the dual of the same row, to %s', async (sense) => {
    const sign = sense === 'maximise' ? 1 : -1;
    const solution = await solved((lp) => {
      lp[sense]({ high: sign * 3, middle: sign * 2, low: sign * 0.5, fixed: sign * 7 }, 10);
      lp.column('high', { upper: 4 });
      lp.column('middle', { upper: 100 });
      lp.column('low', { lower: -2 });
      lp.column('fixed', { lower: 1, upper: 1 });
      lp.row('all', { high: 1, middle: 1, low: 1, fixed: 1 }, { equals: 10 });
    });
    expect(solution.objective).toBeCloseTo(10 + sign * 32, 9);
    expect(solution.column('high')).toMatchObject({ upperDual: close(sign), lowerDual: 0 });
    expect(solution.column('middle')).toMatchObject({ upperDual: close(0), lowerDual: 0 });
    expect(solution.column('low')).toMatchObject({ upperDual: 0, lowerDual: close(-1.5 * sign) });
    expect(solution.column('fixed')).toMatchObject({ upperDual: close(5 * sign), lowerDual: 0 });
  });

  it('holds a range at either end, and lets free rows and columns be', async () => {
    const solution = await solved((lp) => {
      lp.column('down', { cost: 2, lower: -Infinity });
      lp.column('up', { cost: -3, lower: -Infinity, upper: -1 });
      lp.row('free', { down: 1, up: 1 }, { atMost: Infinity });
      lp.row('floor', { down: 2 }, { atLeast: -6, atMost: 5 });
      lp.row('roof', { up: 1 }, { atLeast: -9, atMost: -4 });
    });
    expect(solution.row('floor')).toMatchObject({ activity: close(-6), dual: close(1) });
    expect(solution.row('roof')).toMatchObject({ activity: close(-4), dual: close(-3) });
    expect(solution.row('free')).toMatchObject({ activity: close(-7), dual: 0 });
  });

  it('finds whole numbers, and gives the duals with them fixed', async () => {
    const solution = await solved((lp) => {
      lp.maximise({ a: 5, b: 3.5, rest: 0.5 });
      lp.column('a', { integer: true });
      lp.column('b', { integer: true, lower: -0.5, upper: 7.5 });
      lp.column('rest');
      lp.row('wood', { a: 6, b: 4, rest: 1 }, { atMost: 25 });
      lp.row('time', { a: 1, b: 2 }, { atMost: 6 });
    });
    expect(solution.objective).toBeCloseTo(20.5, 9);
    expect([solution.column('a').value, solution.column('b').value]).toEqual([4, 0]);
    expect(solution.row('wood').dual).toBeCloseTo(0.5, 9);
  });

  it('keeps digits, small coefficients and awkward names', async () => {
    const names = ['__proto__', 'two words', '$x', 'é'.repeat(300), 'OBJ', 'line\nbreak'];
    const solution = await solved((lp) => {
      lp.maximise();
      for (const each of names) {
        lp.column(each, { cost: 1 });
        lp.row(each, [[each, 3e-10]], { atMost: 1e-3 });
      }
    });
    for (const each of names) expect(solution.column(each).value / (1e7 / 3)).toBeCloseTo(1, 13);
  });

  it('solves LPs with no rows, no columns or no entries', async () => {
    expect((await solved((lp) => lp.minimise({}, 7))).objective).toBe(7);
    expect((await solved((lp) => lp.row('r', {}, { atMost: 1 }))).row('r').slack).toBe(1);
    expect((await solved((lp) => lp.column('x', { cost: -2, upper: 3 }))).objective).toBe(-6);
    expect((await outcomeOf((lp) => lp.row('r', {}, { atLeast: 1 }))).status).toBe('infeasible');
    expect((await outcomeOf((lp) => lp.column('x', { cost: -1 }))).status).toBe('unbounded');
  });

  it('names crossed bounds, and forgives those crossed by rounding', async () => {
    const crossings = [
      [(lp) => lp.column('x', { lower: 2, upper: 1 }), 'column "x"'],
      [(lp) => lp.column('x', { lower: 0.2, upper: 0.8, integer: true }), 'no whole number'],
      [(lp) => lp.row('r', { [lp.column('x')]: 1 }, { atLeast: 2, atMost: 1 }), 'row "r"'],
    ];
    for (const [generate, cause] of crossings) {
      expect(await outcomeOf(generate)).toMatchObject({
        status: 'infeasible',
        message: expect.stringContaining(cause),
      });
    }
    expect(
      (await solved((lp) => lp.column('x', { cost: 1, lower: 0.1 + 0.2, upper: 0.3 }))).objective,
    ).toBeCloseTo(0.3);
  });

  it.each([false, true])('tells infeasible from unbounded when integer is %s', async (integer) => {
    const withDemand = (atLeast) => (lp) => {
      blend(lp);
      lp.column('ray', { cost: 1, integer });
      lp.row('demand', { VN2R: 1 }, { atLeast });
    };
    expect((await outcomeOf(withDemand(1))).status).toBe('unbounded');
    expect((await outcomeOf(withDemand(10_000))).status).toBe('infeasible');
  });

  it('reports an LP with no whole solution as infeasible', async () => {
    const outcome = await outcomeOf((lp) => {
      for (const column of ['a', 'b']) lp.column(column, { integer: true, upper: 5 });
      lp.row('odd', { a: 2, b: 2 }, { equals: 7 });
    });
    expect(outcome.status).toBe('infeasible');
  });

  it('abandons a search at the time limit, and solves the next LP', async () => {
    // A market split problem: small, and far beyond any of these solvers.
    const split = buildLp((lp) => {
      const columns = Array.from({ length: 60 }, (_, j) => lp.column(`x${j}`, { integer: true, upper: 1 }));
      for (let i = 1; i <= 7; i++) {
        const terms = columns.map((column, j) => [
          column,
          Math.floor(1e6 * Math.abs(Math.sin(i * 61 + j))) % 100,
        ]);
        lp.row(`r${i}`, terms, {
          equals: Math.floor(terms.reduce((sum, [, weight]) => sum + weight, 0) / 2),
        });
      }
    });
    expect((await solver.solve(split, { seconds: 0.15 })).status).toBe('time-limit');
    expect((await solver.solve(mill(), { seconds: 0 })).status).toBe('time-limit');
    expect((await solved(blend)).objective).toBe(1825);
  });

  it.each([
    ['costs move', { tilt: 0.01 }],
    ['rows and columns come', { rows: [0, 31], columns: [0, 42] }],
    ['rows go', { rows: [3, 30] }],
    ['columns go', { columns: [3, 40] }],
  ])('starts from the last basis, if it can, when %s', async (_, change) => {
    const [before, after] = [mill(), mill(change)];
    const { basis } = (await solver.solve(before, { seconds: 20 })).optimum;
    const cold = await solver.solve(after, { seconds: 20 });
    const warm = await solver.solve(after, {
      seconds: 20,
      basis: basisFor(after, basis && { ...before, basis }),
    });
    expect(warm.optimum.objective).toBeCloseTo(cold.optimum.objective, 7);
    expect([cold.start, warm.start]).toEqual(['cold', solver.hasBasis ? 'warm' : 'cold']);
    if (solver.hasBasis) expect(warm.pivots).toBeLessThan(cold.pivots);
  });

  it.each([0, 1, 2, 3])('survives a basis in which every status is %i', async (status) => {
    const lp = buildLp(blend);
    const basis = { columns: new Uint8Array(2).fill(status), rows: new Uint8Array(2).fill(status) };
    expect((await solver.solve(lp, { seconds: 20, basis })).optimum.objective).toBe(1825);
  });

  it('repeats itself bit for bit, whatever it solved before, and leaves its arguments alone', async () => {
    const lp = mill({ tilt: 0.3 });
    const { basis } = (await solver.solve(mill(), { seconds: 20 })).optimum;
    const untouched = structuredClone({ lp, basis });
    const both = () =>
      Promise.all([solver.solve(lp, { seconds: 20 }), solver.solve(lp, { seconds: 9, basis })]);
    const first = await both();
    await solver.solve(mill({ rows: [5, 50] }), { seconds: 20, tolerance: 1e-4 });
    await outcomeOf((other) => other.column('x', { cost: -1, integer: true }));
    expect(await both()).toStrictEqual(first);
    expect({ lp, basis }).toEqual(untouched);
  });
});

it('suggests the nearest solver', async () => {
  await expect(loadSolver('hihgs')).rejects.toThrow('Did you mean "highs"?');
  await expect(loadSolver('constructor')).rejects.toThrow('There is no solver');
});
