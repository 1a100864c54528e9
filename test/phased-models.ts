import { defineProblem } from 'relinear';

/** `cap` is a singleton row that binds, `loose` one that does not, and `disc` implies bounds on both variables. */
export const cappedDisc = defineProblem({
  data: { cap: 0.5 },
  formulate: ({ data }, { variable, maximise, subjectTo }) => {
    const [x, y] = [variable('x', { start: 0.1 }), variable('y', { start: 0.2 })];
    subjectTo('disc', x.times(x).plus(y.times(y)).atMost(1));
    subjectTo('cap', y.times(2).atMost(2 * data.cap));
    subjectTo('loose', x.atLeast(-0.25));
    maximise(x.plus(y.times(2)));
  },
});
export const CAPPED_OPTIMUM = Math.sqrt(0.75) + 1;

/** `state` adds rows that cannot be met. */
const withRows = (state, bounds = {}) =>
  defineProblem({
    formulate: (_, tools) => {
      const [x, y, z] = ['x', 'y', 'z'].map((name) => tools.variable(name, { start: 0.5, ...bounds[name] }));
      tools.minimise(x.power(2).plus(y.power(2), z.power(2)));
      tools.subjectTo('idle', x.plus(y, z).atMost(1e3));
      state({ x, y, z }, tools);
    },
  });

export const shortOfSupply = withRows(
  ({ x, y }, { subjectTo }) => subjectTo('demand', x.plus(y).atLeast(5)),
  {
    x: { lower: 0, upper: 1 },
    y: { lower: 0, upper: 2 },
  },
);

export const goingRound = withRows(({ x, y, z }, { subjectTo }) => {
  subjectTo('first', x.minus(y).atLeast(1));
  subjectTo('second', y.minus(z).atLeast(1));
  subjectTo('third', z.minus(x).atLeast(1));
});

/** Intervals cannot see that x(1 - x) is at most a quarter. */
export const overTheHump = withRows(
  ({ x, y }, { subjectTo }) => subjectTo('hump', x.minus(x.times(x)).plus(y).atLeast(1.26)),
  { x: { lower: 0, upper: 1 }, y: { lower: 0, upper: 1 } },
);

/** Twelve links keep the end of a chain at 1 or less, and a contract asks for 2. */
export const longChain = withRows(
  ({ x }, { variables, subjectTo }) => {
    const chain = [x, ...variables('stage', 12)];
    for (let k = 0; k < 12; k++) subjectTo(`link[${k}]`, chain[k + 1].minus(chain[k]).atMost(0));
    subjectTo('contract', chain[12].atLeast(2));
  },
  { x: { upper: 1 } },
);
