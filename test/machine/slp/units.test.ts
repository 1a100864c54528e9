import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formulate } from '../../../machine/slp/formulation.ts';
import { evaluateIterate } from '../../../machine/slp/iterate.ts';
import { optionsWith } from '../../../machine/slp/options.ts';
import { infeasibility } from '../../../machine/slp/termination/residuals.ts';
import { bowl, problem, solve, valley } from './models.ts';
import { restated } from './restated.ts';

const disc = problem(({ variable, maximise, subjectTo }) => {
  const [x, y] = [variable('x', { lower: 0, start: 1 }), variable('y', { lower: 0, start: 1 })];
  maximise(x.times(3).plus(y.times(4)));
  subjectTo('disc', x.power(2).plus(y.power(2)).atMost(25));
  subjectTo('share', x.times(y).atLeast(2));
  subjectTo('cap', x.plus(y).atMost(20));
});

it.each(Object.entries({ bowl, valley, disc }))(
  'the optimum of %s is the same with rows and columns rescaled by up to 1e9',
  async (_, model) => {
    const { objective } = await solve(model);
    const rescaledAgrees = async (seed) => {
      const compile = (data) => restated(model.definition.compile(data), { seed, columns: 1e9, rows: 1e9 });
      const result = await solve({ ...model, definition: { ...model.definition, compile } });
      expect(result).toMatchObject({ status: 'converged', objective: expect.closeTo(objective, 3) });
    };
    await fc.assert(fc.asyncProperty(fc.nat(), rescaledAgrees), { seed: 1, numRuns: 20 });
  },
);

it('a variable in very large units does not make a model infeasible', async () => {
  const budget = problem(({ variable, minimise, subjectTo }) => {
    const [money, rate] = [variable('money', { lower: 0 }), variable('rate', { lower: 0.1, upper: 2 })];
    minimise(money.times(1e-12).plus(rate));
    subjectTo('return', money.times(1e-12).times(rate).atLeast(1));
  });
  expect(await solve(budget)).toMatchObject({ status: 'converged', objective: expect.closeTo(2, 5) });
});

it('a unit that is estimated too large forgives no violation', () => {
  const formulation = formulate(disc.definition.compile({}), optionsWith(), 1e-6);
  const iterate = evaluateIterate(formulation, Float64Array.of(3, 4.000_005));
  const units = { ...formulation.units, rows: formulation.units.rows.map(() => 1e12) };
  expect(infeasibility({ ...formulation, units }, iterate)).toMatchObject({
    worst: 'disc',
    amount: expect.closeTo(4e-5, 8),
    value: expect.closeTo(4e-5 / 25, 9),
  });
});
