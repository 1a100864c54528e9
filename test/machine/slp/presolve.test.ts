import { audit, branch } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../../machine/history.ts';
import { randomStream } from '../../../machine/random.ts';
import { formulate } from '../../../machine/slp/formulation.ts';
import { optionsWith } from '../../../machine/slp/options.ts';
import { problem, solve } from './models.ts';

const formulationOf = (model) => formulate(model.definition.compile({}), optionsWith(), 1e-6);
const presolves = (history) =>
  Array.from(history.events({ types: ['model.presolved'] }), ({ event }) => event);

/** `fix` fixes a, which makes `cap` a bound on b; `area` then bounds c. The optimum is (2, 3, 4). */
const chain = problem(({ variable, maximise, subjectTo }) => {
  const [a, b, c] = [variable('a'), variable('b', { lower: 1 }), variable('c', { lower: 0 })];
  maximise(b.times(10).plus(c, a.times(7)));
  subjectTo('fix', a.times(4).equals(8));
  subjectTo('cap', a.plus(b.times(2)).atMost(8));
  subjectTo('loose', b.atMost(50));
  subjectTo('area', b.times(c).atMost(12));
});

describe('presolve', () => {
  it('is an event that says which row gave each bound', async () => {
    const [event, ...others] = presolves((await solve(chain)).history);
    expect(others).toEqual([]);
    expect([event.variables, event.lowerRows, event.upperRows].map((list) => [...list])).toEqual([
      [0, 1, 2],
      [0, -1, -1],
      [0, 1, 3],
    ]);
    expect([...event.upper]).toEqual([2, 3, expect.closeTo(12 * (1 + optionsWith().presolve.margin), 2)]);
    expect(event.summary).toMatch(
      /3 singleton rows taken as bounds, 2 variables with tighter bounds and 1 variable fixed/,
    );
  });

  it.each(['curvature', 'trust-region', 'curvature:barrier=true'])(
    "leaves %s the duals of the user's own rows",
    async (rule) => {
      const { log, run, values, status } = await solve(chain, { rule });
      expect(status).toBe('converged');
      const [area, cap] = [1 / 3, (10 - 4 / 3) / 2];
      const expected = { fix: (7 - cap) / 4, cap, loose: 0, area };
      for (const [row, dual] of Object.entries(expected)) expect(values.dual[row], row).toBeCloseTo(dual, 5);
      expect((await audit(log, run)).verdict).toBe('passed');
    },
  );

  it('can be switched in a branch, and is recorded again when the rule changes', async () => {
    const { log, run, objective } = await solve(chain, { rule: 'curvature:presolve=false' });
    expect(presolves(History.of(log, run))).toEqual([]);
    const child = await branch(log, run, { at: 0, rule: 'curvature' });
    expect(presolves(History.of(log, child.run))).toMatchObject([{ iteration: 1 }]);
    expect(child.objective).toBeCloseTo(objective, 6);
  });

  it('never cuts off a feasible point, whatever the functions', () => {
    let tightened = 0;
    for (let seed = 0; seed < 600; seed++) {
      const random = randomStream(seed);
      const pick = (items) => items[Math.floor(random() * items.length)];
      const point = Float64Array.from({ length: 3 }, () => pick([0, 1, -2, 6 * random() - 3, 3 * random()]));
      const model = problem((builder) => {
        const x = Array.from(point, (value, j) =>
          builder.variable(`x${j}`, {
            lower: pick([-Infinity, value, value - 4 * random()]),
            upper: pick([Infinity, value + 4 * random()]),
          }),
        );
        const grow = (depth) => {
          if (depth === 0) return pick(x);
          const [a, b] = [grow(depth - 1), grow(Math.floor(random() * depth))];
          const unary = [
            'abs',
            'sqrt',
            'exp',
            'log',
            'log10',
            'sin',
            'asin',
            'acos',
            'atan',
            'sinh',
            'tanh',
            'asinh',
            'atanh',
          ];
          return pick([
            () => a.times(b),
            () => a.over(b),
            () => a.times(4 * random() - 2).plus(b, 1),
            () => a.power(pick([2, 3, 4, -1, -2, 1.5, -0.5])),
            () => builder[pick(unary)](a),
            () => builder[pick(['min', 'max'])](a, b),
            () => builder.when(a.atMost(0.5), b, builder.log(a)),
          ])();
        };
        for (let row = 0; row < 3; row++)
          builder.subjectTo(
            `row${row}`,
            grow(2)
              .plus(pick(x).times(pick([0, 1])))
              .atMost(0),
          );
      });
      const free = model.definition.compile({});
      const levels = free.evaluate(point).rows;
      const limit = (outward) =>
        levels.map((level) =>
          Number.isFinite(level) ? level + outward * pick([0, random(), Infinity]) : Number.NaN,
        );
      if (!levels.every(Number.isFinite)) continue;
      const stated = { ...free, lifted: undefined, rowLower: limit(-1), rowUpper: limit(1) };
      const { presolved } = formulate(stated, optionsWith(), 1e-6);
      if (!presolved) continue;
      expect(presolved.conflict, `seed ${seed}`).toBeUndefined();
      const isInside = (value, j) =>
        value >= presolved.lower[j] - 1e-12 && value <= presolved.upper[j] + 1e-12;
      expect(point.every(isInside), `seed ${seed}`).toBe(true);
      tightened += presolved.lowerRow.some((row) => row >= 0) || presolved.upperRow.some((row) => row >= 0);
    }
    expect(tightened).toBeGreaterThan(100);
  });
});

describe('defined variables', () => {
  const pools = problem(({ variable, maximise, subjectTo }) => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => variable(name, { lower: 1, upper: 10 }));
    const [second, first] = ['second', 'first'].map((name) => variable(name, { lower: 0, upper: 5 }));
    maximise(a.plus(b, c));
    subjectTo('downstream', second.times(a.plus(b, c)).equals(first.times(a.plus(b)).plus(c.times(4))));
    subjectTo('upstream', first.times(a.plus(b)).equals(a.plus(b.times(3))));
    subjectTo('spec', second.times(c).atMost(6));
    subjectTo('volume', a.plus(b, c).atMost(25));
  });

  it('are found in the order that the flow takes', () => {
    const { definitions, stated } = formulationOf(pools);
    const named = ({ row, variable }) => `${stated.variableNames[variable]} by ${stated.rowNames[row]}`;
    expect(definitions.map((level) => level.map(named))).toEqual([
      ['first by upstream'],
      ['second by downstream'],
    ]);
  });

  it.each([true, false])(
    'meet their rows after each step of the recursion only if cascade is %s',
    async (cascade) => {
      const { history, status } = await solve(pools, { rule: `curvature:recursion=true,cascade=${cascade}` });
      const [a, b, , , first] = history.stateAfter(1).iterative.x;
      expect(history.stateAfter(1).methodPhase).toBe('recursion');
      expect(Math.abs(first * (a + b) - a - 3 * b) < 1e-9).toBe(cascade);
      expect(status).toBe('converged');
    },
  );
});
