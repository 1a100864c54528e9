import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { atMost, branch, defineModel, defineProblem, diagnose, why } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../../machine/history.ts';
import { stepView } from '../../../machine/slp/step-view.ts';
import { commandLine } from '../../command-line.ts';
import { nlText } from '../../model/nl/sample.ts';
import { problem, solve } from './models.ts';

const near = (value) => expect.closeTo(value, 5);
const square = (x) => x.power(2);
/** A problem in x and y. */
const inPlane = (formulate, [x0, y0] = [0, 0]) =>
  problem((b) => formulate(b, b.variable('x', { start: x0 }), b.variable('y', { start: y0 })));

const valley = inPlane(({ abs, minimise }, x, y) =>
  minimise(
    abs(x.minus(y))
      .times(2)
      .plus(abs(x.minus(3)), square(y.minus(3)).times(0.01)),
  ),
);
const ring = inPlane(
  ({ abs, maximise, subjectTo }, x, y) => {
    maximise(x.plus(y));
    subjectTo('ring', abs(square(x).plus(square(y), -1)).atMost(1));
  },
  [3, -5],
);

describe.each(['curvature', 'trust-region'])('under %s, an optimum on a kink', (rule) => {
  it.each([
    ['of abs', 0, inPlane(({ abs, minimise }, x) => minimise(abs(x.minus(3))))],
    ['at the end of a creased valley', 0, valley],
    ['of a curved row', 2, ring],
    [
      'of min, under a negative multiple',
      -20,
      inPlane(({ min, minimise, subjectTo }, x, y) => {
        minimise(min(x, y.times(2)).negated());
        subjectTo('budget', x.plus(y).atMost(30));
      }),
    ],
    [
      'of three curved pieces (Charalambous and Bandler)',
      1.9522245,
      inPlane(({ max, exp, minimise }, x, y) => {
        const bowl = square(x.minus(2)).plus(square(y.minus(2)));
        minimise(max(square(x).plus(y.power(4)), bowl, exp(y.minus(x)).times(2)));
      }),
    ],
    [
      'that is also used where it is not convex',
      1,
      inPlane(({ abs, minimise, subjectTo }, x, y) => {
        minimise(abs(x).plus(abs(y)));
        subjectTo('apart', abs(x).atLeast(1));
      }),
    ],
    [
      'beside a piece with an infinite slope',
      1,
      problem(({ variable, max, sqrt, minimise }) => {
        const x = variable('x', { lower: 0, start: 4 });
        minimise(max(sqrt(x), 1).plus(x));
      }),
    ],
  ])('%s is reached', async (_, objective, model) => {
    expect(await solve(model, { rule })).toMatchObject({ status: 'converged', objective: near(objective) });
  });

  it('is reached when the kink is smaller than any tolerance', async () => {
    const tiny = inPlane(({ abs, minimise }, x) => minimise(abs(x.times(1e-10).minus(3e-10))));
    expect(await solve(tiny, { rule })).toMatchObject({ status: 'converged', values: { x: near(3) } });
  });
});

describe('a generated fit', () => {
  const number = fc.integer({ min: -500, max: 500 }).map((k) => k / 10);
  const observations = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 12 });

  /** Stated another way than the lifting does, with each error as a surplus less a shortfall, for another solver. */
  const asLp = (points, isMinimax) =>
    defineModel({
      solver: 'jslp',
      generate: (_, lp) => {
        for (const name of ['a', 'b', 'c']) lp.column(name, { lower: -Infinity });
        lp.column('worst', { cost: isMinimax ? 1 : 0 });
        for (const [i, [a, b, observed]] of points.entries()) {
          const [over, under] = ['over', 'under'].map((side) =>
            lp.column(side + i, { cost: isMinimax ? 0 : 1 }),
          );
          lp.row(`error${i}`, { a, b, c: 1, [over]: -1, [under]: 1 }, { equals: observed });
          lp.row(`worst${i}`, { [over]: 1, [under]: 1, worst: -1 }, { atMost: 0 });
        }
      },
      read: () => ({}),
      test: () => ({ solved: atMost(0, 0) }),
    });

  it('has the optimum of its LP, in least absolute deviations and in minimax, even by a curved way', () =>
    fc.assert(
      fc.asyncProperty(observations, fc.boolean(), fc.boolean(), async (points, isMinimax, isCurved) => {
        // This rises over all numbers, so it changes the way to the optimum and not its value.
        const fit = problem(({ variable, abs, max, sum, asinh, minimise }) => {
          const [a, b, c] = ['a', 'b', 'c'].map((name) => variable(name));
          const offset = isCurved ? c.plus(asinh(c)) : c;
          const errors = points.map(([u, v, seen]) => abs(sum(a.times(u), b.times(v), offset, -seen)));
          minimise(isMinimax ? max(errors) : sum(errors));
        });
        const { status, objective, values } = await solve(fit);
        const offset = values.c + (isCurved ? Math.asinh(values.c) : 0);
        const errors = points.map(([u, v, seen]) => Math.abs(values.a * u + values.b * v + offset - seen));
        expect(status).toBe('converged');
        expect(objective).toBeCloseTo(isMinimax ? Math.max(...errors) : errors.reduce((a, b) => a + b), 8);
        expect(objective).toBeCloseTo((await solve(asLp(points, isMinimax))).objective, 4);
      }),
      { seed: 1757, numRuns: 60 },
    ));
});

describe('a run with auxiliaries', () => {
  it("reports the model's own variables and rows, with their duals", async () => {
    const { values, history } = await solve(ring);
    expect(values).toMatchObject({ x: near(1), y: near(1) });
    expect(values.dual).toEqual({ ring: near(0.5) });
    expect(Object.keys(values).filter((name) => name.includes('abs'))).toEqual([]);
    expect(history.stateAt().final.solution).toHaveLength(2);
  });

  it('has the true objective at every point, however it came there', async () => {
    const { log, run, history } = await solve(valley, { set: { x: -40, y: 7 } });
    const moved = await branch(log, run, { at: 1, set: { x: 90 } });
    const starts = await solve(valley, { starts: 3, workers: 1 });
    const points = [];
    for (const each of [history, History.of(log, moved.run), starts.history]) {
      for (const { event } of each.events({ types: ['postLp.calculated'] })) {
        const [x, y] = each.stateAfter(event.iteration).iterative.x;
        points.push(x);
        expect(event.objective).toBeCloseTo(2 * Math.abs(x - y) + Math.abs(x - 3) + 0.01 * (y - 3) ** 2, 10);
      }
    }
    expect(points).toEqual(expect.arrayContaining([-40, 90]));
    expect([moved.objective, starts.objective]).toEqual([near(0), near(0)]);
  });

  it('cannot be branched to data that gives a kink other pieces', async () => {
    const fan = defineProblem({
      data: { count: 3 },
      formulate: ({ data }, { variable, max, minimise }) => {
        const x = variable('x');
        minimise(max(Array.from({ length: data.count }, (_, k) => x.times(k - 1.5))));
      },
    });
    const { log, run } = await solve(fan);
    await expect(branch(log, run, { at: 0, set: { count: 4 } })).rejects.toThrow(/Start a new run/);
  });

  it('judges feasibility by the row as it was written', async () => {
    const { history } = await solve(ring, { rule: 'curvature:presolve=false', maxIterations: 1 });
    expect(history.stateAt().criteria.feasibility).toMatchObject({ value: 32, worst: 'ring' });
  });

  it('does not take them for slacks', async () => {
    const { history, log, run } = await solve(ring);
    expect(stepView(history.stateAt())).toMatchObject({ slacks: [], zeroGradient: { rows: [] } });
    expect(why(log, run, 'slack')).toMatchObject({ value: 0, reads: [] });
  });

  it('is diagnosed when it has no optimum', async () => {
    const findingOf = async (formulate) => {
      const { log, run } = await solve(inPlane(formulate));
      return (await diagnose(log, run)).findings[0];
    };
    expect(await findingOf(({ min, maximise }, x, y) => maximise(min(x, y)))).toMatchObject({
      kind: 'unbounded',
      evidence: { columns: expect.arrayContaining(['x', 'y']) },
    });
    expect(
      await findingOf(({ abs, subjectTo }, x) => subjectTo('low', abs(square(x).plus(3)).atMost(1))),
    ).toMatchObject({ kind: 'infeasible', evidence: { rows: ['low'] } });
  });

  it('answers a .nl file with its own variables and rows, and passes an audit', () => {
    // min |x − 3| + max(y², 2 − y) subject to |x| − 1 ≤ 0.
    const objective = 'o0 o15 o1 v0 n3 o12 2 o77 v1 o1 n2 v1';
    const shell = commandLine({ 'fit.nl': nlText({ variables: 2, objective, rows: ['o1 o15 v0 n1'] }) });
    expect(shell.relinear('fit', '-AMPL').stdout).toMatch(/solved; objective 3\n/);
    const [answer] = readFileSync(shell.path('fit.sol'), 'utf8').split('\nobjno');
    const numbers = answer.split('\n').slice(-7).map(Number);
    expect(numbers).toEqual([1, 1, 2, 2, near(-1), near(1), near(1)]);
    expect(shell.json('audit', 'fit-1').ok).toBe(true);
  });
});

describe('a run that ends on a kink that is not in a convex position', () => {
  it.each([
    [
      'stalled',
      inPlane(({ variable, abs, minimise, subjectTo }, x, y) => {
        const cost = variable('cost');
        minimise(cost);
        subjectTo(
          'cost',
          cost.equals(
            abs(x.minus(y))
              .times(2)
              .plus(abs(x.minus(3))),
          ),
        );
      }),
    ],
    [
      'converged',
      inPlane(({ abs, max, minimise }, x) => minimise(abs(x).minus(max(0, x).times(2))), [-1, 0]),
    ],
  ])('as %s is not called an optimum', async (status, model) => {
    const result = await solve(model);
    expect(result.status).toBe(status);
    expect(result.message).toMatch(/on a kink.*far from any optimum/);
    expect(result.message).not.toMatch(/local optimum/);
  });
});
