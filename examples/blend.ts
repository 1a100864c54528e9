/**
 * The gasoline blend of Edington and Harrower (1977), solved as in their paper.
 *
 * A blender mixes two naphthas with cracked naphtha, and sells the mix if its octane is at least 85.
 * Two things are not linear: naphtha 1 is cheaper in bulk, and the octane is a ratio. The LP knows
 * neither. The loop re-estimates the price, and adds cracked naphtha until the octane passes the test.
 */
import { atLeast, defineModel, fixedStep } from 'relinear';

export default defineModel({
  name: 'blend',
  solver: 'jslp',

  data: {
    price: 4.5,
    market: 10_000,
    minimumOctane: 85,
    supply1: 5000,
    smallLotCost1: 4.3,
    bulkCost1: 4.25,
    bulkFrom: 2000,
    cost2: 4.375,
    costCracked: 4.75,
    octane1: 85,
    octane2: 84,
    octaneCracked: 89,
  },

  initial: () => ({ cracked: 200 }),
  bounds: () => ({ cracked: [0, Infinity] }),

  reestimate: ({ data, previous }) => ({
    cost1: (previous?.naphtha1 ?? 0) > data.bulkFrom ? data.bulkCost1 : data.smallLotCost1,
  }),

  generate: ({ data, iterative, reestimated }, lp) => {
    lp.maximise();
    lp.column('VN1R', { cost: data.price - reestimated.cost1 });
    lp.column('VN2R', { cost: data.price - data.cost2 });
    lp.row('LIMITN1', { VN1R: 1 }, { atMost: data.supply1 });
    lp.row('LIMITGAS', { VN1R: 1, VN2R: 1 }, { atMost: data.market - iterative.cracked });
  },

  read: (solution) => ({
    naphtha1: solution.column('VN1R').value,
    naphtha2: solution.column('VN2R').value,
  }),

  postLp: ({ data, iterative: { cracked }, lp: { naphtha1, naphtha2 } }) => ({
    octane:
      (data.octane1 * naphtha1 + data.octane2 * naphtha2 + data.octaneCracked * cracked) /
      (naphtha1 + naphtha2 + cracked),
  }),

  test: ({ data, postLp }) => ({ octane: atLeast(postLp.octane, data.minimumOctane, { tolerance: 1e-9 }) }),

  // Two ways to say how far off `cracked` is, so that every rule has what it needs.
  residuals: ({ data, postLp }) => ({ cracked: data.minimumOctane - postLp.octane }),
  targets: ({ data, lp }) => {
    const shortfall =
      (data.minimumOctane - data.octane1) * lp.naphtha1 + (data.minimumOctane - data.octane2) * lp.naphtha2;
    return { cracked: shortfall / (data.octaneCracked - data.minimumOctane) };
  },
  rule: fixedStep({ step: 200 }),
  vary: { cracked: [0, 1000] },

  final: ({ data, iterative: { cracked }, reestimated, lp: { naphtha1, naphtha2 } }) => ({
    profit:
      (data.price - reestimated.cost1) * naphtha1 +
      (data.price - data.cost2) * naphtha2 +
      (data.price - data.costCracked) * cracked,
  }),

  report: ({ iterative, lp, postLp, final }) => [
    `Buy ${lp.naphtha1.toFixed()} barrels of naphtha 1, ${lp.naphtha2.toFixed()} of naphtha 2 ` +
      `and ${iterative.cracked.toFixed()} of cracked naphtha.`,
    `The blend has an octane of ${postLp.octane.toFixed(2)}, and earns $${final.profit.toFixed(2)}.`,
  ],
});
