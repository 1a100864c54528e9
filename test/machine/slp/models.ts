import { defineProblem, openLog, run } from 'relinear';
import { History } from '../../../machine/history.ts';

export const problem = (formulate) => defineProblem({ formulate: (_, builder) => formulate(builder) });

/** A run in a log of its own. */
export async function solve(model, options = {}) {
  const log = openLog();
  const result = await run(log, model, options);
  return { ...result, log, history: History.of(log, result.run) };
}

export const adjustments = (history) =>
  Array.from(history.events({ types: ['variables.adjusted'] }), ({ event }) => event);

/** Its optimum, (1.4, 0.7), is inside the one row and so at no vertex of any LP. */
export const bowl = problem(({ variable, minimise, subjectTo }) => {
  const [x, y] = [variable('x', { start: 4 }), variable('y', { start: 3 })];
  const [dx, dy] = [x.minus(1.4), y.minus(0.7)];
  minimise(dx.power(2).plus(dy.power(2).times(2), dx.times(dy)));
  subjectTo('room', x.plus(y).atMost(9));
});

/** Rosenbrock's valley inside a disc that cuts off its floor: a curved row, and steps that get rejected. */
export const valley = problem(({ variable, minimise, subjectTo }) => {
  const [x, y] = [variable('x', { start: -1.2 }), variable('y', { start: 1 })];
  minimise(y.minus(x.power(2)).power(2).times(100).plus(x.minus(1).power(2)));
  subjectTo('disc', x.power(2).plus(y.power(2)).atMost(1));
});

/** Every box that one row leaves has points of the other, so no propagation of bounds shows the conflict. */
export const ballAndPlane = problem(({ variable, minimise, subjectTo }) => {
  const [x, y, z] = ['x', 'y', 'z'].map((name) => variable(name));
  minimise(x);
  subjectTo('ball', x.power(2).plus(y.power(2), z.power(2)).atMost(1));
  subjectTo('far', x.plus(y, z).atLeast(1.8));
});

export const apart = problem(({ variable, minimise, subjectTo }) => {
  const [x, y] = [variable('x'), variable('y')];
  minimise(x);
  subjectTo('left', x.plus(2).power(2).plus(y.power(2)).atMost(1));
  subjectTo('right', x.minus(2).power(2).plus(y.power(2)).atMost(1));
});

/** Filling the pool does not pay, so at the optimum it is empty and hides its quality. */
export const emptyPool = problem(({ variable, sum, maximise, subjectTo }) => {
  const feeds = [variable('a', { lower: 0, upper: 50 }), variable('b', { lower: 0, upper: 50 })];
  const flow = variable('flow', { lower: 0, upper: 100 });
  const quality = variable('quality', { lower: 0, upper: 10, start: 9 });
  maximise(flow.times(0.5).minus(sum(feeds)));
  subjectTo('volume', sum(feeds).equals(flow));
  subjectTo('mix', feeds[0].times(3).plus(feeds[1].times(3.5)).equals(quality.times(flow)));
});
