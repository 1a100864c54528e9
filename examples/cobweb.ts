/**
 * A market that cycles under plain substitution, and converges on a branch with a better rule.
 *
 * Buyers order what they want at the going price. An LP meets the order at least cost, and its dual,
 * the cost of one more tonne, becomes the next price. A low price calls in the dearest supplier, whose
 * price drives buyers back to the cheapest, and so on for ever. The market clears at 33.
 *
 *   relinear run example:cobweb --name cycling
 *   relinear branch cycling --at 3 --rule secant
 */
import { damped, defineModel, near } from 'relinear';

export default defineModel({
  data: {
    suppliers: {
      farms: { cost: 20, capacity: 60 },
      glasshouses: { cost: 33, capacity: 25 },
      imports: { cost: 50, capacity: 1000 },
    },
    demandWhenFree: 140,
    demandLostPerDollar: 2,
  },

  initial: () => ({ price: 20 }),
  bounds: () => ({ price: [0, Infinity] }),

  reestimate: ({ data, iterative }) => ({
    demand: Math.max(0, data.demandWhenFree - data.demandLostPerDollar * iterative.price),
  }),

  generate: ({ data, reestimated }, lp) => {
    lp.row('market', {}, { atLeast: reestimated.demand });
    for (const [name, { cost, capacity }] of Object.entries(data.suppliers)) {
      lp.column(name, { cost, upper: capacity, rows: { market: 1 } });
    }
  },

  read: (solution, { data }) => ({
    marginalCost: solution.row('market').dual,
    supply: Object.fromEntries(
      Object.keys(data.suppliers).map((name) => [name, solution.column(name).value]),
    ),
  }),

  test: ({ iterative, lp }) => ({ price: near(iterative.price, lp.marginalCost) }),
  targets: ({ lp }) => ({ price: lp.marginalCost }),

  // A factor of 1 is plain substitution.
  rule: damped({ factor: 1 }),
  maxIterations: 50,
});
