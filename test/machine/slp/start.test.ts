import { describe, expect, it } from 'vitest';
import { formulate } from '../../../machine/slp/formulation.ts';
import { optionsWith } from '../../../machine/slp/options.ts';
import { ownStart } from '../../../machine/slp/start.ts';
import { problem, solve } from './models.ts';

function startOf(first, second) {
  const model = problem(({ variable, maximise, subjectTo }) => {
    const x = variable('x', { lower: 0, upper: 100, ...first });
    const y = variable('y', { lower: 0, upper: 100, ...second });
    maximise(x.plus(y));
    subjectTo('curve', x.times(y).plus(x).minus(y).equals(30));
  });
  const options = optionsWith({ presolve: { enabled: false } });
  return [...ownStart(formulate(model.definition.compile({}), options, 1e-6)).point];
}

describe('the start', () => {
  it('is the middle of the range for a variable that is given none', () => {
    expect(startOf({ start: 7 }, {})).toEqual([7, 50]);
  });

  it('stays by 0 where 0 is given', () => {
    expect(startOf({ start: 7 }, { start: 0 })[1]).toBeLessThan(1);
  });

  it('is kept where it meets the rows, as an earlier solution with its zeros left out does', () => {
    expect(startOf({ start: 30 }, {})).toEqual([30, 0]);
  });

  it('chooses among optima, but not an inflection', async () => {
    const from = (given, curve) =>
      solve(
        problem(({ variable, minimise }) =>
          minimise(curve(variable('x', { lower: -2, upper: 2, ...given }))),
        ),
      );
    const wells = (x) => x.power(2).minus(1).power(2).plus(x.over(10));
    expect((await from({ start: 1.1 }, wells)).values.x).toBeCloseTo(0.987, 2);
    expect((await from({}, wells)).values.x).toBeCloseTo(-1.012, 2);
    expect((await from({ start: 1 }, (x) => x.power(3))).values.x).toBe(-2);
  });

  it('is sought far afield before a model with no bounds is called infeasible', async () => {
    const crossing = problem(({ variable, subjectTo }) => {
      const [x, y] = [variable('x', { start: 1 }), variable('y', { start: 1 })];
      subjectTo('parabola', x.power(2).plus(y.times(10)).equals(0));
      subjectTo('circle', x.plus(1).power(2).plus(y.plus(20).power(2)).equals(420));
    });
    expect((await solve(crossing)).status).toBe('converged');
  });
});
