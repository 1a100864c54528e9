/**
 * Haverly's pooling problem, whose best profit of 400 hides behind a local optimum of 100.
 *
 * Two crudes mix in one pool, whose sulphur content depends on the mix. The pool and a third crude are
 * blended into two products, each with a limit on sulphur. Flow times sulphur is the non-linear term.
 * The figures are from C. A. Haverly, "Studies of the behavior of recursion for the pooling problem", 1978.
 *
 * Try `--set poolSulphur=3` to start elsewhere, and `--starts 16` to list the optima.
 */
import { defineProblem } from 'relinear';

export default defineProblem({
  data: {
    pooled: { A: { cost: 6, sulphur: 3 }, B: { cost: 16, sulphur: 1 } },
    unpooled: { cost: 10, sulphur: 2 },
    products: {
      X: { price: 9, demand: 100, maxSulphur: 2.5 },
      Y: { price: 15, demand: 200, maxSulphur: 1.5 },
    },
  },

  formulate: ({ data }, { variable, variables, sum, maximise, subjectTo }) => {
    const crudes = ['A', 'B'] as const;
    const products = ['X', 'Y'] as const;
    const sulphurs = crudes.map((crude) => data.pooled[crude].sulphur);

    const intoPool = variables('intoPool', crudes, { lower: 0 });
    const fromPool = variables('fromPool', products, { lower: 0 });
    const direct = variables('direct', products, { lower: 0 });
    const poolSulphur = variable('poolSulphur', {
      lower: Math.min(...sulphurs),
      upper: Math.max(...sulphurs),
    });

    const sulphurIn = sum(crudes.map((crude) => intoPool[crude].times(data.pooled[crude].sulphur)));
    subjectTo('poolVolume', sum(intoPool).equals(sum(fromPool)));
    subjectTo('poolQuality', sulphurIn.equals(poolSulphur.times(sum(fromPool))));

    const revenues = products.map((product) => {
      const { price, demand, maxSulphur } = data.products[product];
      const sold = fromPool[product].plus(direct[product]);
      const sulphur = fromPool[product].times(poolSulphur).plus(direct[product].times(data.unpooled.sulphur));
      subjectTo(`demand[${product}]`, sold.atMost(demand));
      subjectTo(`sulphur[${product}]`, sulphur.atMost(sold.times(maxSulphur)));
      return sold.times(price);
    });

    const poolCost = sum(crudes.map((crude) => intoPool[crude].times(data.pooled[crude].cost)));
    maximise(sum(revenues).minus(poolCost, sum(direct).times(data.unpooled.cost)));
  },
});
