import { defineModel, near } from 'relinear';

/** A market with no LP: the price that clears it is 30 / (1 + slope), and a full step is stable below a slope of 1. */
export function market({ slope = 0.5, onPass = () => {}, ...more } = {}) {
  return defineModel({
    data: { slope },
    initial: () => ({ price: 2 }),
    reestimate: ({ data, iterative }) => {
      onPass();
      return { supply: data.slope * iterative.price };
    },
    postLp: ({ reestimated }) => ({ bid: 30 - reestimated.supply }),
    test: ({ iterative, postLp }) => ({ price: near(iterative.price, postLp.bid, { tolerance: 1e-6 }) }),
    targets: ({ postLp }) => ({ price: postLp.bid }),
    ...more,
  });
}
