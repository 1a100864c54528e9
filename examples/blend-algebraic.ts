/**
 * The gasoline blend of Edington and Harrower (1977) as equations, with its true octane constraint.
 *
 * Where example:blend adjusts cracked naphtha until a test on octane passes, here octane is a constraint
 * like any other and Relinear linearises it. The best profit is 1500.
 */
import { defineProblem } from 'relinear';

export default defineProblem({
  data: {
    price: 4.5,
    market: 10_000,
    requiredOctane: 85,
    cost: { naphtha1: 4.3, naphtha2: 4.375, cracked: 4.75 },
    octane: { naphtha1: 85, naphtha2: 84, cracked: 89 },
    naphtha1Supply: 5000,
    bulk: { above: 2000, cost: 4.25 },
    leastCracked: 200,
  },

  formulate: ({ data }, { variable, sum, when, maximise, subjectTo }) => {
    const { cost, octane, bulk } = data;
    const naphtha1 = variable('naphtha1', { lower: 0, upper: data.naphtha1Supply });
    const naphtha2 = variable('naphtha2', { lower: 0 });
    const cracked = variable('cracked', { lower: data.leastCracked });
    const gasoline = sum(naphtha1, naphtha2, cracked);

    const blendOctane = sum(
      naphtha1.times(octane.naphtha1),
      naphtha2.times(octane.naphtha2),
      cracked.times(octane.cracked),
    ).over(gasoline);
    subjectTo('blendOctane', blendOctane.atLeast(data.requiredOctane));
    subjectTo('sales', gasoline.atMost(data.market));

    const naphtha1Cost = when(naphtha1.atMost(bulk.above), cost.naphtha1, bulk.cost);
    const spent = sum(
      naphtha1.times(naphtha1Cost),
      naphtha2.times(cost.naphtha2),
      cracked.times(cost.cracked),
    );
    maximise(gasoline.times(data.price).minus(spent));
  },
});
