import { expect, it } from 'vitest';
import { randomStream } from '../../../machine/random.ts';
import { optionsWith } from '../../../machine/slp/options.ts';
import { ActiveSetQp } from '../../../machine/slp/step/qp/active-set.ts';
import { dualSimplex } from '../../../machine/slp/step/qp/dual-simplex.ts';
import { WorkingSet } from '../../../machine/slp/step/qp/working-set.ts';

const range = (length) => Array.from({ length }, (_, k) => k);

/** A sparse polytope around the origin, with equations and ties, and a quadratic that need not be convex. */
function generated(seed) {
  const random = randomStream(seed);
  const whole = (most) => Math.floor(random() * (most + 1));
  const [count, rowCount] = [2 + whole(70), 1 + whole(60)];
  const columns = [
    ...range(count).map(() =>
      range(rowCount).flatMap((i) => (random() < 4 / rowCount ? [[i, whole(6) - 3]] : [])),
    ),
    ...range(rowCount).map((i) => [[i, -1]]),
  ];
  const starts = new Int32Array(columns.length + 1);
  for (const [j, entries] of columns.entries()) starts[j + 1] = starts[j] + entries.length;
  const entries = columns.flat();
  const matrix = {
    starts,
    rows: Int32Array.from(entries, ([i]) => i),
    values: Float64Array.from(entries, ([, a]) => a),
  };
  const [lower, upper] = [-1, 1].map((sign) => Float64Array.from(columns, () => sign * whole(2)));
  const nonlinear = Int32Array.from(range(count).filter(() => random() < 0.7));
  const diagonal = Array.from(nonlinear, () => 6 * random() - 1);
  const hessianTimes = (moves, product) => {
    for (const k of range(nonlinear.length))
      product[k] = diagonal[k] * moves[k] + (moves[k - 1] ?? 0) + (moves[k + 1] ?? 0);
  };
  const cost = Float64Array.from(columns, (_, j) => (j < count ? 4 * random() - 2 : 0));
  const corner = Float64Array.from(columns, (_, j) => (random() < 0.5 ? lower[j] : upper[j]));
  const logicals = range(rowCount).map((i) => count + i);
  const set = new WorkingSet({ matrix, rowCount, lower, upper }, corner, logicals, optionsWith());
  return { columns, set, quadratic: { cost, nonlinear, hessianTimes } };
}

function worstMiss({ columns, set: { values, polytope } }) {
  const rows = new Float64Array(polytope.rowCount);
  for (const [j, entries] of columns.entries()) for (const [i, a] of entries) rows[i] += a * values[j];
  const outside = columns.map((_, j) =>
    Math.max(polytope.lower[j] - values[j], values[j] - polytope.upper[j]),
  );
  return Math.max(...rows.map(Math.abs), ...outside);
}

function worstSlope(
  { columns, set: { values, polytope }, quadratic: { cost, nonlinear, hessianTimes } },
  prices,
) {
  const [gradient, product] = [cost.slice(), []];
  hessianTimes(
    Array.from(nonlinear, (j) => values[j]),
    product,
  );
  for (const [k, j] of nonlinear.entries()) gradient[j] += product[k];
  const slopes = columns.map((entries, j) => {
    const reduced = entries.reduce((left, [i, a]) => left - a * prices[i], gradient[j]);
    return Math.min(
      Math.abs(reduced),
      reduced > 0 ? values[j] - polytope.lower[j] : polytope.upper[j] - values[j],
    );
  });
  return Math.max(...slopes);
}

it('from any corner, the dual simplex method reaches the polytope, and the active-set method a point that its prices prove stationary', () => {
  for (const seed of range(150)) {
    const problem = generated(seed);
    expect(dualSimplex(problem.set, problem.quadratic.cost, 1, 5000), `seed ${seed}`).toBe(true);
    expect(worstMiss(problem), `seed ${seed}`).toBeLessThan(1e-8);
    const prices = new ActiveSetQp(problem.set, problem.quadratic, 1e-9).solve(5000);
    expect(worstMiss(problem), `seed ${seed}`).toBeLessThan(1e-8);
    expect(worstSlope(problem, prices), `seed ${seed}`).toBeLessThan(1e-6);
  }
});
