/**
 * An economy-wide model on any input-output table, in the manner of the paper's SNAPSHOT.
 *
 * The paper does not give SNAPSHOT's equations, so this does not reproduce it. It is solved like
 * equilibrium.ts, which is the one to read first. The assumptions are in economics/scenario.ts, and the
 * table that it ships with is made up. Every column is an index, which is 1 at the table's own value.
 *
 *   relinear run example:economy --data table.csv --set labourGrowth=0.1
 */
import { atMost, damped, defineModel, near } from 'relinear';
import { IMPORTS } from './economics/accounts.ts';
import { wageThatSuits } from './economics/ces.ts';
import { incomes } from './economics/households.ts';
import { each, shares, sum } from './economics/records.ts';
import { assumptions, scenarioOf, shapes } from './economics/scenario.ts';

const FACTORS = ['labour', 'capital'] as const;
/** Lifts the differences between fine segments clear of the LP solver's tolerances, which saves pivots. */
const MAGNIFY = 1000;
/** Foreign currency is one more good, which exports supply and imports use. */
const market = (good: string): string => (good === IMPORTS ? 'trade balance' : `market[${good}]`);

export default defineModel({
  data: assumptions,
  shapes,

  // A weight is a group's share of all spending. Equal shares are a deliberately poor guess.
  initial: ({ data }) => ({ weight: shares(each(scenarioOf(data).tastes, () => 1)) }),
  bounds: () => ({ weight: [1e-9, Infinity] }),

  reestimate: ({ data, iterative, previous }) => {
    const { industries, consumption, size, tastes } = scenarioOf(data);
    // Prices are in money that keeps all households' spending in step with the economy's size.
    const allowance = each(shares(iterative.weight), (share) => share * size * sum(consumption));
    return {
      allowance,
      outlay: each(consumption, (_, good) => sum(allowance, (amount, group) => amount * tastes[group][good])),
      last: each(industries, (_, name) => previous?.made[name] ?? { output: size, labour: 1, capital: 1 }),
    };
  },

  generate: ({ data, reestimated: { outlay, last }, previous }, lp) => {
    const { industries, consumption, otherDemand, surplus, supply, size, curves } = scenarioOf(data);
    curves.generate(lp, previous?.fit);
    // With Cobb-Douglas tastes, the weighted utilities add up to one logarithm for each good.
    lp.maximise(
      Object.entries(outlay).map(([good, amount]) => [`utility[${good}]`, MAGNIFY * amount] as const),
    );
    for (const [good, amount] of Object.entries(consumption)) {
      lp.column(`consumption[${good}]`, { rows: { [market(good)]: amount } });
    }
    const fixed = Object.entries(otherDemand).map(([good, amount]) => [market(good), amount] as const);
    lp.column('government and investment', { lower: size, upper: size, rows: fixed });
    lp.row(market(IMPORTS), {}, { atMost: -surplus * size });

    for (const [name, industry] of Object.entries(industries)) {
      const output = lp.column(`output[${name}]`, { upper: size * (1 + data.headroom) });
      lp.row(market(name), { [output]: -industry.output }, { atMost: 0 });
      for (const [good, amount] of industry.inputs) lp.add(market(good), output, amount);
      if (industry.exports > 0) {
        const range = { lower: 1 / data.exportRange, upper: data.exportRange };
        lp.column(`exports[${name}]`, { ...range, rows: { [market(name)]: industry.exports } });
        lp.add(market(IMPORTS), `earnings[${name}]`, -industry.exports);
      }
      // The isoquant declares the capital column. An industry that uses one factor has no choice.
      const chooses = industry.labour > 0 && industry.capital > 0;
      if (chooses) lp.column(`labour[${name}]`);
      else for (const factor of FACTORS) lp.column(`${factor}[${name}]`, { lower: 1, upper: 1 });
      // The use of a factor is output × input for each unit: a product, linearised at the last solution.
      for (const factor of FACTORS) {
        lp.add(factor, output, industry[factor] * last[name][factor]);
        lp.add(factor, `${factor}[${name}]`, industry[factor] * last[name].output);
      }
    }
    for (const factor of FACTORS) {
      const countedTwice = sum(
        industries,
        (industry, name) => industry[factor] * last[name].output * last[name][factor],
      );
      lp.row(factor, {}, { atMost: supply[factor] + countedTwice });
    }
  },

  read: (solution, { data, previous }) => {
    const { industries, consumption, curves } = scenarioOf(data);
    const level = (name: string): number => solution.column(name).value;
    const dual = (name: string): number => solution.row(name).dual / MAGNIFY;
    const boundDual = (name: string): number =>
      (solution.column(name).lowerDual + solution.column(name).upperDual) / MAGNIFY;
    const exporters = Object.fromEntries(Object.entries(industries).filter(([, { exports }]) => exports > 0));
    return {
      wage: dual('labour'),
      rental: dual('capital'),
      price: each({ ...industries, [IMPORTS]: 0 }, (_, good) => dual(market(good))),
      made: each(industries, (_, name) => ({
        output: level(`output[${name}]`),
        labour: level(`labour[${name}]`),
        capital: level(`capital[${name}]`),
      })),
      consumed: each(consumption, (_, good) => level(`consumption[${good}]`)),
      exported: each(exporters, (_, name) => level(`exports[${name}]`)),
      earned: each(exporters, (_, name) => level(`earnings[${name}]`)),
      // Appendix C: a limit on one column is a bound, and its dual is what the limit earns or costs.
      capacityRent: each(industries, ({ output }, name) => boundDual(`output[${name}]`) / output),
      exportRent: each(exporters, ({ exports }, name) => boundDual(`exports[${name}]`) / exports),
      otherDemandCost: -boundDual('government and investment'),
      fit: curves.read(solution, previous?.fit),
    };
  },

  postLp: ({ data, reestimated: { allowance, outlay }, lp }) => {
    const { unit, industries, consumption, surplus, supply, size, tastes } = scenarioOf(data);
    const profits =
      lp.rental * supply.capital +
      sum(industries, ({ output }, name) => lp.capacityRent[name] * output * lp.made[name].output) +
      sum(
        lp.exported,
        (sold, name) =>
          industries[name].exports * (lp.price[IMPORTS] * lp.earned[name] - lp.price[name] * sold),
      );
    const income = incomes(data.households, lp.wage * supply.labour, profits);
    // Every group gives the same fraction of its income to government, investment and the trade surplus.
    const kept = 1 - (size * (lp.otherDemandCost + lp.price[IMPORTS] * surplus)) / sum(income);
    const paid = each(consumption, (amount, good) => lp.price[good] * amount * lp.consumed[good]);
    return {
      paid,
      budget: each(income, (amount) => unit * kept * amount),
      spending: each(allowance, (amount, group) =>
        sum(paid, (total, good) => (unit * total * amount * tastes[group][good]) / outlay[good]),
      ),
    };
  },

  // An equilibrium: budgets balance, and at these prices nobody would rather buy, hire or export otherwise.
  test: ({ data, reestimated, lp, postLp }) => {
    const closely = { relative: true, tolerance: 2e-6 };
    const suitableWage = each(scenarioOf(data).industries, ({ labour, capital }, name) => {
      const [mix, delta] = [lp.made[name], labour / (labour + capital)];
      if (!(labour > 0 && capital > 0)) return lp.wage;
      // The isoquant is in indices, so its wage is for all of the table's labour against all its capital.
      return (
        (lp.rental * wageThatSuits(mix.labour, mix.capital, delta, data.substitution) * capital) / labour
      );
    });
    const worthAbroad = each(lp.exported, (sold) => lp.price[IMPORTS] * sold ** (-1 / data.exportElasticity));
    const worthAtHome = each(lp.exported, (_, name) => lp.price[name] + lp.exportRent[name]);
    return {
      budgets: near(postLp.spending, postLp.budget, closely),
      buying: near(postLp.paid, reestimated.outlay, closely),
      hiring: near(suitableWage, lp.wage, closely),
      ...(Object.keys(lp.exported).length > 0 && { exporting: near(worthAbroad, worthAtHome, closely) }),
      linearisation: near(lp.made, reestimated.last, { relative: true, tolerance: 1e-5 }),
      curves: atMost(lp.fit.error, 0),
    };
  },

  targets: ({ postLp }) => ({ weight: shares(postLp.budget) }),
  rule: damped({ factor: 1 }),

  // The paper's question: which industries grow, in per cent, when the population changes?
  final: ({ data, lp }) => {
    const { unit, industries } = scenarioOf(data);
    return {
      growth: each(lp.made, ({ output }) => 100 * (output - 1)),
      output: each(industries, ({ output }, name) => unit * output * lp.made[name].output),
    };
  },
});
