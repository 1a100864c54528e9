// The economy as docs/examples.md states it, in closed form and from prices. It imports nothing of the
// product's, and has no LP, no grid and no weights, so it cannot share a mistake with the model.
import { readFileSync } from 'node:fs';

const [SIGMA, EXPORT_ELASTICITY, EXPORT_RANGE, HEADROOM] = [0.8, 4, 2, 0.05];
const GROUPS = [
  { name: 'workers', labour: 0.7, capital: 0.1, leaning: 0 },
  { name: 'retired', labour: 0.05, capital: 0.25, leaning: 0.5 },
  { name: 'owners', labour: 0.25, capital: 0.65, leaning: -0.5 },
];
const COUNT = 115;

const total = (items, term = (item) => item) => items.reduce((sum, item, i) => sum + term(item, i), 0);

/** The Australian table. Goods are the industries' products, and last of all imports. */
export function readTable(file) {
  const [header, ...lines] = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const row = (name) =>
    lines
      .find(([first]) => first === name)
      .slice(1)
      .map(Number);
  const names = header.slice(1, COUNT + 1);
  const competing = row('Competing imports');
  const flows = [...names.map(row), row('Complementary imports').map((amount, j) => amount + competing[j])];
  const at = (heading) => header.findIndex((text) => text.startsWith(heading)) - 1;
  const [households, exports] = [at('Households'), at('Exports')];
  const goods = flows.map((cells, i) => ({
    name: names[i] ?? 'imports',
    inputs: cells.slice(0, COUNT),
    consumed: cells[households],
    other: total(cells.slice(households + 1, exports)),
    exported: cells[exports],
    sales: total(cells.slice(0, COUNT)) + total(cells.slice(households, exports + 1)),
  }));
  const [wages, profits] = [row('Compensation of employees'), row('Gross operating surplus & mixed income')];
  const industries = goods.slice(0, COUNT).map((good, j) => ({
    ...good,
    printedOutput: row('Australian Production')[j],
    valueAdded: good.sales - total(goods, ({ inputs }) => inputs[j]),
    labourShare: wages[j] / (wages[j] + Math.max(profits[j], 0)),
  }));
  return { goods, industries };
}

/** Each condition of an equilibrium, as its largest relative error at a run's prices and outputs. */
export function equilibriumErrors({ goods, industries }, labourGrowth, values) {
  const { wage, rental, price, output, capacityRent, spending } = values;
  const baseWages = total(industries, (it) => it.valueAdded * it.labourShare);
  const baseProfits = total(industries, (it) => it.valueAdded) - baseWages;
  const size = (baseWages * (1 + labourGrowth) + baseProfits) / (baseWages + baseProfits);

  const firms = industries.map(({ name, sales, valueAdded, labourShare, exported }, j) => {
    const scale = output[name] / sales;
    const costOfValue =
      (labourShare * wage ** (1 - SIGMA) + (1 - labourShare) * rental ** (1 - SIGMA)) ** (1 / (1 - SIGMA));
    const cost = total(goods, (good) => price[good.name] * good.inputs[j]) + valueAdded * costOfValue;
    const wanted = (price.imports / price[name]) ** EXPORT_ELASTICITY;
    const abroad = Math.min(Math.max(wanted, 1 / EXPORT_RANGE), EXPORT_RANGE);
    const exponent = 1 - 1 / EXPORT_ELASTICITY;
    const atCapacity = scale > size * (1 + HEADROOM) - 1e-9;
    return {
      scale,
      labour: scale * valueAdded * labourShare * (costOfValue / wage) ** SIGMA,
      capital: scale * valueAdded * (1 - labourShare) * (costOfValue / rental) ** SIGMA,
      exports: exported * abroad,
      earnings: exported * (1 + (abroad ** exponent - 1) / exponent),
      rent: (price[name] * sales - cost) * scale,
      pricing: [price[name], cost / sales + (atCapacity ? Math.max(capacityRent[name], 0) : 0)],
    };
  });

  const imports = goods[COUNT];
  const tradeSurplus = total(industries, (it) => it.exported) + imports.exported - imports.sales;
  const profits =
    rental * baseProfits +
    total(
      firms,
      (firm, j) => firm.rent + price.imports * firm.earnings - price[goods[j].name] * firm.exports,
    );
  const incomes = GROUPS.map(
    (it) => it.labour * wage * baseWages * (1 + labourGrowth) + it.capital * profits,
  );
  const levy = size * (total(goods, (good) => price[good.name] * good.other) + price.imports * tradeSurplus);
  const budgets = incomes.map((income) => income * (1 - levy / total(incomes)));

  const baseSpending = total(goods, (good) => good.consumed);
  const intensity = (i) => industries[i]?.labourShare ?? 0;
  const meanIntensity = total(goods, (good, i) => good.consumed * intensity(i)) / baseSpending;
  const meanLeaning =
    total(GROUPS, (it) => it.leaning * (it.labour * baseWages + it.capital * baseProfits)) /
    (baseWages + baseProfits);
  const demand = goods.map(({ name, inputs, consumed, other }, i) => {
    const taste = ({ leaning }) =>
      (consumed / baseSpending) * (1 + (leaning - meanLeaning) * (intensity(i) - meanIntensity));
    const households = total(GROUPS, (group, h) => taste(group) * budgets[h]) / price[name];
    return total(firms, ({ scale }, j) => inputs[j] * scale) + households + size * other;
  });

  const worst = (pairs) => Math.max(...pairs.map(([a, b]) => Math.abs(a / b - 1)));
  const bought = total(goods, ({ name, consumed }) => price[name] * consumed * (values.consumed[name] ?? 0));
  return {
    goods: worst(industries.map(({ name }, i) => [demand[i] + firms[i].exports, output[name]])),
    labour: worst([[total(firms, (firm) => firm.labour), baseWages * (1 + labourGrowth)]]),
    capital: worst([[total(firms, (firm) => firm.capital), baseProfits]]),
    trade: worst([[demand[COUNT] + size * tradeSurplus, total(firms, (firm) => firm.earnings)]]),
    prices: worst(firms.map((firm) => firm.pricing)),
    budgets: worst([...GROUPS.map(({ name }, h) => [spending[name], budgets[h]]), [bought, total(budgets)]]),
  };
}
