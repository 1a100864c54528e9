import { describe, expect, it } from 'vitest';
import { barrierWork } from '../../../machine/slp/barrier/kkt-structure.ts';
import { recallBarrier } from '../../../machine/slp/barrier/memory.ts';
import { startBarrier } from '../../../machine/slp/barrier/start.ts';
import { barrierDuals, barrierStep } from '../../../machine/slp/barrier/step.ts';
import { formulate, statedPart } from '../../../machine/slp/formulation.ts';
import { evaluateIterate } from '../../../machine/slp/iterate.ts';
import { optionsWith } from '../../../machine/slp/options.ts';
import { firstOrderResidual, infeasibility } from '../../../machine/slp/termination/residuals.ts';
import { apart, bowl, problem, valley } from './models.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 4));
const formulated = (model, barrier = {}) =>
  formulate(model.definition.compile({}), optionsWith({ barrier, presolve: { enabled: false } }), 1e-6);

/** Steps until the stopping test passes or the phase gives up. */
function drive(formulation) {
  const states = [startBarrier(formulation, formulation.problem.start)];
  for (;;) {
    const { iterate, memory } = states.at(-1);
    const duals = barrierDuals(formulation, memory);
    const error = Math.max(
      infeasibility(formulation, iterate).value,
      firstOrderResidual(formulation, iterate, duals, 1).value,
    );
    if (error <= 1e-6) return { states, iterate, duals };
    const outcome = barrierStep(formulation, iterate, memory);
    if (outcome.givesUp) return { states, ...outcome };
    states.push(outcome);
  }
}

const inPlane = (state, first = {}, second = {}) =>
  problem((builder) => state(builder, builder.variable('x', first), builder.variable('y', second)));

const steepDisc = inPlane(
  ({ maximise, subjectTo }, x, y) => {
    maximise(x.plus(y).times(1e4));
    subjectTo('disc', x.power(2).plus(y.power(2)).times(1e3).atMost(2e3));
    subjectTo('idle', x.minus(y).atLeast(-5));
  },
  { start: 3 },
);

const creased = inPlane(({ abs, max, minimise }, x, y) =>
  minimise(
    abs(x.minus(3))
      .times(2)
      .plus(max(y.power(2), x.minus(y).minus(1))),
  ),
);

describe('the barrier phase passes the stopping test', () => {
  it.each([
    ['inside the rows', bowl, [1.4, 0.7]],
    ['on a curved row', valley, [0.786415, 0.617698]],
    ['on kinks', creased, [3, 1]],
    [
      'at a corner, from near the top of a concave objective',
      inPlane(
        ({ minimise }, x, y) => minimise(x.power(2).plus(y.power(2)).times(-1)),
        { lower: -1, upper: 2, start: 0.1 },
        { lower: -3, upper: 1, start: -0.1 },
      ),
      [2, -3],
    ],
    [
      'with a fixed variable, and a row that nothing else is in',
      inPlane(
        ({ minimise, subjectTo }, x, y) => {
          minimise(x.minus(y).power(2));
          subjectTo('settled', y.power(2).atMost(4));
        },
        {},
        { lower: 2, upper: 2 },
      ),
      [2, 2],
    ],
    [
      'with dependent rows and no inside',
      inPlane(
        ({ minimise, subjectTo }, x, y) => {
          minimise(x.minus(2).power(2).minus(y));
          subjectTo('once', x.plus(y).equals(1));
          subjectTo('twice', x.plus(y).times(2).equals(2));
          subjectTo('shut', y.atMost(0));
        },
        {},
        { lower: 0 },
      ),
      [1, 0],
    ],
    [
      'where a dual is far above the first penalty',
      inPlane(({ minimise, subjectTo }, x, y) => {
        minimise(x.plus(y.minus(1).power(2)));
        subjectTo('faint', x.times(1e-4).atLeast(1e-2));
      }),
      [100, 1],
    ],
  ])('%s', (_, model, optimum) => {
    const formulation = formulated(model);
    const { iterate, givesUp } = drive(formulation);
    expect(givesUp).toBeUndefined();
    expect([...statedPart(formulation, iterate.point)]).toEqual(near(optimum));
  });

  it("with duals in the model's own units and sense", () => {
    const { iterate, duals } = drive(formulated(steepDisc));
    expect([...iterate.point]).toEqual(near([1, 1]));
    expect([...duals]).toEqual([expect.closeTo(5, 4), expect.closeTo(0, 2)]);
  });

  it('with a row that has been made free', () => {
    const formulation = formulated(valley);
    const freed = { ...formulation.problem, rowUpper: Float64Array.of(Infinity) };
    const { iterate, duals } = drive({ ...formulation, problem: freed });
    expect([...iterate.point, ...duals]).toEqual(near([1, 1, 0]));
  });
});

describe('it gives up', () => {
  it('on rows that cannot be met, at the point that misses them least', () => {
    const { givesUp, iterate } = drive(formulated(apart));
    expect(givesUp).toMatch(/no penalty|no step lowers/);
    expect([...iterate.point]).toEqual(near([0, 0]));
  });

  it('on an objective with no floor', () => {
    const slope = inPlane(({ minimise }, x, y) => minimise(y.power(2).minus(x)), { lower: 0 });
    expect(drive(formulated(slope)).givesUp).toMatch(/grow without limit/);
  });

  it('with its best point, which need not be its last', () => {
    const { states } = drive(formulated(valley));
    const mostSteps = states.findIndex(({ memory }) => memory.best);
    const { givesUp, iterate } = drive(formulated(valley, { mostSteps }));
    expect(givesUp).toMatch(/not been enough/);
    expect(iterate.point).toEqual(states[mostSteps - 1].iterate.point);
  });

  it.each([{ mostFlops: 5 }, { mostProducts: 1 }])('on a model that is too dense for %j', (limit) => {
    expect(barrierWork(formulated(valley))).toBe(9 + 4 + 1);
    expect(barrierWork(formulated(valley, limit))).toBe(Infinity);
    expect(drive(formulated(valley, limit)).givesUp).toMatch(/too dense/);
  });
});

const numbersOf = ({ iterate: { problem: _, ...iterate }, memory }) => ({ iterate, memory });

it.each([
  ['smooth', valley],
  ['lifted', creased],
])('a step on a %s model needs only what the log keeps, and writes to none of it', (_, model) => {
  const { states } = drive(formulated(model));
  states.slice(1).forEach((expected, k) => {
    const fresh = formulated(model);
    const iterate = evaluateIterate(fresh, statedPart(fresh, states[k].iterate.point).slice());
    const memory = recallBarrier(structuredClone(states[k].memory), fresh, iterate);
    expect(numbersOf(barrierStep(fresh, iterate, memory))).toEqual(numbersOf(expected));
    expect(numbersOf({ iterate, memory })).toEqual(numbersOf(states[k]));
  });
});

it.each([
  ['another point', { checksum: 0 }],
  ['a missing number', { mu: undefined }],
  ['a vector of another length', { slacks: new Float64Array(9) }],
  ['half a pair in the filter', { filter: new Float64Array(1) }],
  ['a best point that is no vector', { best: 1 }],
])('memory with %s is not recalled', (_, change) => {
  const formulation = formulated(valley);
  const { iterate, memory } = startBarrier(formulation, formulation.problem.start);
  expect(recallBarrier(memory, formulation, iterate)).toBe(memory);
  expect(recallBarrier({ ...memory, ...change }, formulation, iterate)).toBeUndefined();
});
