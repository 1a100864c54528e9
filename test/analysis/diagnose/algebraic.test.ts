import { diagnose, openLog, run } from 'relinear';
import { expect, it } from 'vitest';
import { algebraic } from './models.ts';

const fromOne = { x: { start: 1 }, y: { start: 1 } };

it.each([
  {
    kind: 'divergence',
    name: "Newton's method on a cube root",
    state: (x, _, { subjectTo }) =>
      subjectTo(
        'root',
        x
          .over(
            x
              .power(2)
              .plus(1)
              .power(1 / 3),
          )
          .equals(0),
      ),
    variables: { x: { start: 3 } },
    options: { rule: 'move-limit:step=100000', maxIterations: 10 },
    evidence: { variables: ['x'], numbers: { rate: expect.closeTo(2 ** (1 / 3), 1) } },
  },
  {
    kind: 'early-stop',
    name: 'a root that is very flat',
    state: (x, _, { subjectTo }) => subjectTo('root', x.minus(1).power(9).equals(0)),
    variables: { x: { start: 2 } },
    options: { rule: 'move-limit:step=1,presolve=false' },
    evidence: { variables: ['x'], numbers: { limit: expect.closeTo(1, 3) } },
  },
  {
    kind: 'forced-stop',
    name: 'a kink inside a function',
    state: (x, _, { minimise, abs, exp }) => minimise(exp(abs(x.power(2).minus(2)))),
    variables: fromOne,
    options: { rule: 'trust-region' },
    evidence: { variables: ['x'] },
  },
  {
    kind: 'basis-flip',
    name: 'a row stated twice',
    state: (x, y, { minimise, subjectTo }) => {
      minimise(x.power(2).plus(y.power(2)));
      subjectTo('demand', x.plus(y).atLeast(4));
      subjectTo('contract', x.plus(y).times(3).atLeast(12));
    },
    evidence: { rows: expect.arrayContaining(['demand', 'contract']) },
  },
  {
    kind: 'unbounded',
    name: 'a linear variable with no limit',
    state: (x, y, { minimise, subjectTo }) => {
      minimise(x.power(2).minus(y.times(3)));
      subjectTo('above', y.atLeast(x));
    },
    evidence: { columns: ['y'], numbers: { gain: 3 } },
  },
  {
    kind: 'evaluation',
    name: 'an optimum on the edge of the domain',
    state: (x, y, { minimise, sqrt }) => minimise(x.plus(sqrt(x.plus(y)), y.power(2))),
    variables: fromOne,
    options: { rule: 'trust-region' },
    evidence: { variables: ['x', 'y'] },
  },
  {
    kind: 'scaling',
    name: 'grams beside megatonnes',
    state: (x, y, { minimise, subjectTo }) => {
      minimise(x.power(2).plus(y.power(2)));
      subjectTo('grams', x.times(1e-6).atMost(1));
      subjectTo('megatonnes', y.times(1e6).atLeast(1e6));
    },
    evidence: { rows: ['grams', 'megatonnes'], numbers: { ratio: 1e12 } },
  },
])('an algebraic model leads with $kind for $name', async ({ kind, state, variables, options, evidence }) => {
  const log = openLog();
  const result = await run(log, algebraic(state, variables), options);
  expect((await diagnose(log, result.run)).findings[0], result.status).toMatchObject({ kind, evidence });
});
