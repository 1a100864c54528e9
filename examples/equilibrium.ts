/**
 * Walrasian equilibrium by joint maximisation, on the two-good economy of Shoven and Whalley (1984).
 *
 * The LP maximises a weighted sum of the households' utilities, and prices are its duals. Any weights
 * give an efficient economy, but only the right ones let each household afford what it is given. So the
 * weights are the iterative variables, and are adjusted until every budget balances.
 *
 *   relinear run example:equilibrium --set 'weight[rich]=0.9'
 */
import { atMost, type Curve, damped, defineModel, near, type Piecewise, piecewise } from 'relinear';
import { isoquant, power, wageThatSuits } from './economics/ces.ts';
import { each, shares, sum } from './economics/records.ts';

type Good = { phi: number; delta: number; sigma: number };
type Household = { alpha: Record<string, number>; sigma: number; labour: number; capital: number };

const data: { goods: Record<string, Good>; households: Record<string, Household> } = {
  // Output is φ(δL^ρ + (1 − δ)K^ρ)^(1/ρ), with ρ = (σ − 1)/σ.
  goods: {
    good1: { phi: 1.5, delta: 0.6, sigma: 2 },
    good2: { phi: 2, delta: 0.7, sigma: 0.5 },
  },
  households: {
    rich: { alpha: { good1: 0.5, good2: 0.5 }, sigma: 1.5, labour: 0, capital: 25 },
    poor: { alpha: { good1: 0.3, good2: 0.7 }, sigma: 0.75, labour: 60, capital: 0 },
  },
};

/** An isoquant for each good, and each household's utility from each good. */
function curvesOf({ goods, households }: typeof data): Piecewise {
  const resources = sum(households, ({ labour, capital }) => labour + capital);
  const curves: Record<string, Curve> = {};
  for (const [good, { phi, delta, sigma }] of Object.entries(goods)) {
    curves[`${good}.capital`] = isoquant(`${good}.labour`, delta, sigma);
    for (const [name, household] of Object.entries(households)) {
      curves[`${name}.${good}.utility`] = {
        of: `${name}.${good}`,
        from: 1e-4 * phi * resources,
        to: phi * resources,
        value: (amount) => power(amount, household.sigma),
      };
    }
  }
  return piecewise(curves);
}

export default defineModel({
  data,
  initial: ({ data }) => ({ weight: shares(each(data.households, () => 1)) }),
  bounds: () => ({ weight: [1e-6, Infinity] }),

  reestimate: ({ data, iterative, previous }) => ({
    // Demand is α·income / (p^σ · Σ α p^(1−σ)) when each good's utility counts for α^(1/σ).
    // The 1000 lifts the differences between fine segments clear of the LP solver's tolerance.
    worth: each(shares(iterative.weight), (weight, name) =>
      each(
        data.households[name].alpha,
        (alpha) => 1000 * weight * alpha ** (1 / data.households[name].sigma),
      ),
    ),
    last: each(data.goods, (_, good) => previous?.made[good] ?? { output: 30, labour: 1, capital: 1 }),
  }),

  generate: ({ data, reestimated: { worth, last }, previous }, lp) => {
    lp.maximise();
    curvesOf(data).generate(lp, previous?.fit);
    for (const [good, { phi }] of Object.entries(data.goods)) {
      lp.row(`${good}.market`, { [lp.column(good)]: -1 }, { atMost: 0 });
      lp.column(`${good}.labour`);
      for (const name of Object.keys(data.households)) {
        lp.column(`${name}.${good}`, { rows: { [`${good}.market`]: 1 } });
        lp.maximise({ [`${name}.${good}.utility`]: worth[name][good] });
      }
      // The use of a factor is output × input for each unit: a product, linearised at the last solution.
      for (const factor of ['labour', 'capital'] as const) {
        lp.add(factor, good, last[good][factor] / phi);
        lp.add(factor, `${good}.${factor}`, last[good].output / phi);
      }
    }
    for (const factor of ['labour', 'capital'] as const) {
      const countedTwice = sum(data.goods, ({ phi }, good) => (last[good].output * last[good][factor]) / phi);
      lp.row(factor, {}, { atMost: sum(data.households, (owner) => owner[factor]) + countedTwice });
    }
  },

  read: (solution, { data, previous }) => ({
    fit: curvesOf(data).read(solution, previous?.fit),
    made: each(data.goods, (_, good) => ({
      output: solution.column(good).value,
      labour: solution.column(`${good}.labour`).value,
      capital: solution.column(`${good}.capital`).value,
    })),
    bought: each(data.households, (_, name) =>
      each(data.goods, (_, good) => solution.column(`${name}.${good}`).value),
    ),
    goodDual: each(data.goods, (_, good) => solution.row(`${good}.market`).dual),
    labourDual: solution.row('labour').dual,
    capitalDual: solution.row('capital').dual,
  }),

  postLp: ({ data, lp }) => ({
    income: each(data.households, ({ labour, capital }) => labour * lp.labourDual + capital * lp.capitalDual),
    spending: each(lp.bought, (basket) => sum(basket, (amount, good) => amount * lp.goodDual[good])),
  }),

  // An equilibrium: budgets balance, and at these prices nobody would rather buy or hire otherwise.
  test: ({ data, reestimated, lp, postLp }) => {
    const closely = { relative: true, tolerance: 2e-6 };
    const marginalUtility = each(data.households, ({ sigma }, name) =>
      each(lp.bought[name], (amount, good) => reestimated.worth[name][good] * amount ** (-1 / sigma)),
    );
    const suitableWage = each(
      data.goods,
      ({ delta, sigma }, good) =>
        lp.capitalDual * wageThatSuits(lp.made[good].labour, lp.made[good].capital, delta, sigma),
    );
    return {
      budgets: near(postLp.spending, postLp.income, closely),
      buying: near(
        marginalUtility,
        each(data.households, () => lp.goodDual),
        closely,
      ),
      hiring: near(suitableWage, lp.labourDual, closely),
      linearisation: near(lp.made, reestimated.last, { relative: true, tolerance: 1e-5 }),
      curves: atMost(lp.fit.error, 0),
    };
  },

  // At given prices, a household's spending is proportional to its weight to the power σ.
  targets: ({ data, iterative, postLp: { income, spending } }) => ({
    weight: shares(
      each(
        iterative.weight,
        (weight, name) => weight * (income[name] / spending[name]) ** (1 / data.households[name].sigma),
      ),
    ),
  }),
  rule: damped({ factor: 1 }),

  // Only relative prices matter. These have the wage at 1.
  final: ({ lp }) => ({
    rental: lp.capitalDual / lp.labourDual,
    price1: lp.goodDual.good1 / lp.labourDual,
    price2: lp.goodDual.good2 / lp.labourDual,
    output1: lp.made.good1.output,
    output2: lp.made.good2.output,
  }),
});
