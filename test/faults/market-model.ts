/** A price that settles at 95 in a dozen iterations. `deed` is code for its post-LP step, with `kept` and `execSync`. */
export const marketModel = (deed = '') => `
  import { execSync } from 'node:child_process';
  import { defineModel, near } from 'relinear';
  const kept = [];
  export default defineModel({
    solver: 'jslp',
    initial: () => ({ price: 80 }),
    generate: ({ iterative }, lp) => {
      lp.column('output', { upper: 50 });
      lp.maximise({ output: iterative.price });
    },
    read: (solution) => ({ output: solution.column('output').value }),
    postLp: ({ iterative, lp, iteration }) => {
      ${deed}
      return { market: 120 - 0.5 * lp.output };
    },
    test: ({ iterative, postLp }) => ({ price: near(iterative.price, postLp.market, { tolerance: 0.01 }) }),
    targets: ({ postLp }) => ({ price: postLp.market }),
    rule: 'damped:factor=0.5',
    vary: { price: [10, 70] },
  });`;
