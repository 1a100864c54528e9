import { damped, defineModel, defineProblem, near } from 'relinear';

/** A fixed point of `target`, whose value passes through an LP. */
export function fixedPoint(target, parts = {}) {
  return defineModel({
    solver: 'jslp',
    initial: () => ({ x: 1 }),
    generate: ({ iterative }, lp) => lp.column('copy', { cost: 1, lower: iterative.x }),
    read: (solution) => ({ copy: solution.column('copy').value }),
    postLp: ({ data, iterative }) => ({ next: target(iterative.x, data) }),
    test: ({ iterative, postLp }) => ({ x: near(iterative.x, postLp.next, { tolerance: 1e-7 }) }),
    targets: ({ postLp }) => ({ x: postLp.next }),
    rule: damped({ factor: 1 }),
    maxIterations: 20,
    ...parts,
  });
}

/** Two minima: a start left of about 0 finds the one near -1, which is the lower. */
export const twoWells = defineProblem({
  data: { tilt: 0.1 },
  formulate: ({ data }, { variable, minimise }) => {
    const x = variable('x', { lower: -2, upper: 2, start: -1.2 });
    const y = variable('y', { lower: -5, upper: 5, start: 1 });
    const square = (term) => term.times(term);
    minimise(square(square(x).minus(1)).plus(x.times(data.tilt), square(y.minus(2))));
  },
});
