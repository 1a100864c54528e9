/** Reads an input-output table, whose rows sell to its columns, as the accounts that the economy needs. */
import { InputError } from 'relinear';
import { each, sum } from './records.ts';

export interface Table {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly cells: readonly (readonly number[])[];
}

/** Amounts by good. The goods are the industries' products, and `IMPORTS`. */
export type Basket = Record<string, number>;
export const IMPORTS = 'imports';

export interface Industry {
  readonly output: number;
  readonly inputs: readonly (readonly [good: string, amount: number])[];
  readonly labour: number;
  readonly capital: number;
  readonly exports: number;
}

export interface Accounts {
  /** Every amount here is in this many of the table's units, so that the LP is well scaled. */
  readonly unit: number;
  readonly industries: Record<string, Industry>;
  readonly consumption: Basket;
  /** Government, investment and stocks. */
  readonly otherDemand: Basket;
  /** Exports less imports. */
  readonly surplus: number;
}

/** What a heading that is not an industry's means. The first match counts. */
const TOTAL = /^(sub)?totals?\b|\btotal$/i;
const ROWS = {
  labour: /compensation|wages|salaries|labou?r/i,
  capital: /surplus|mixed income|capital|profit|depreciation/i,
  imports: /imports/i,
  taxes: /tax|subsid/i,
};
const COLUMNS = {
  total: /^final (uses?|demand)\b|^(gross )?output$|^intermediate/i,
  households: /household|(private|personal) consumption|^consumption$/i,
  exports: /export/i,
  otherDemand: /government|public|investment|capital|inventor|stock|valuables|non-?profit|^other/i,
  unknown: /./,
};

/** How far an industry's costs may be from its sales, as a fraction, to allow for rounding. */
const IMBALANCE = 0.005;

function positionsByRole<Role extends string>(
  headings: readonly string[],
  industries: readonly string[],
  patterns: Record<Role, RegExp>,
): Record<Role, number[]> {
  const roles = headings.map((heading) => {
    const words = heading.replaceAll('_', ' ');
    if (industries.includes(heading) || TOTAL.test(words)) return undefined;
    return (Object.keys(patterns) as Role[]).find((role) => patterns[role].test(words));
  });
  return each(patterns, (_, role) => [...roles.keys()].filter((k) => roles[k] === role)) as Record<
    Role,
    number[]
  >;
}

function refuse(problem: string): never {
  throw new InputError(`In the input-output table: ${problem}`);
}

function read({ rows, columns, cells }: Table): Accounts {
  const isIndustry = (name: string): boolean =>
    columns.includes(name) && !TOTAL.test(name.replaceAll('_', ' ')) && !/^(imports|output)$/i.test(name);
  const names = rows.filter(isIndustry);
  const row = positionsByRole(rows, names, ROWS);
  const column = positionsByRole(columns, names, COLUMNS);
  if (names.length === 0) refuse('no name is both a row and a column, as the name of each industry must be.');
  if (row.labour.length === 0) refuse('there is no row for labour, such as "Compensation of employees".');
  if (row.capital.length === 0) refuse('there is no row for capital, such as "Gross operating surplus".');
  if (column.households.length === 0) refuse('there is no column for consumption, such as "Households".');
  const netted = columns.find((name) => !names.includes(name) && /\bimports\b/i.test(name));
  if (netted) refuse(`"${netted}" is a column. Give imports as a row, by the industry that uses them.`);
  for (const k of column.unknown) {
    refuse(
      `the column "${columns[k]}" has no row of that name, and is not households, government, investment, stocks or exports.`,
    );
  }

  const rowsOf = {
    ...Object.fromEntries(names.map((name) => [name, [rows.indexOf(name)]])),
    [IMPORTS]: row.imports,
  };
  const everyUse = [
    ...names.map((name) => columns.indexOf(name)),
    ...column.households,
    ...column.exports,
    ...column.otherDemand,
  ];
  const flow = (from: readonly number[], to: readonly number[]): number =>
    from.reduce((total, i) => to.reduce((inner, j) => inner + cells[i][j], total), 0);
  const sales = each(rowsOf, (from) => flow(from, everyUse));
  const unit = 10 ** Math.round(Math.log10(sum(sales) / 1e6));
  const basket = (to: readonly number[]): Basket => each(rowsOf, (from) => flow(from, to) / unit);
  const [bought, sold, other] = [column.households, column.exports, column.otherDemand].map(basket);

  const industries = names.flatMap((name) => {
    const own = [columns.indexOf(name)];
    const inputs = basket(own);
    const [labour, capital, taxes] = [row.labour, row.capital, row.taxes].map((from) => flow(from, own));
    const costs = sum(inputs) * unit + labour + capital + taxes;
    if (costs === 0 && sales[name] === 0) return [];
    if (!(Math.abs(costs - sales[name]) <= IMBALANCE * sales[name])) {
      const counted = (headings: readonly string[], ...groups: number[][]): string =>
        groups.flatMap((group) => group.map((k) => `"${headings[k]}"`)).join(', ');
      refuse(
        `"${name}" sells ${+sales[name].toPrecision(7)} but costs ${+costs.toPrecision(7)}, and these must agree. ` +
          `Besides the industries, sales count ${counted(columns, column.households, column.exports, column.otherDemand)}, ` +
          `and costs count ${counted(rows, ...Object.values(row))}. Look for a wrong cell or a misspelt heading.`,
      );
    }
    // Net taxes and rounding are shared between labour and capital, and a loss falls on labour.
    const output = sales[name] / unit;
    const valueAdded = output - sum(inputs);
    if (valueAdded < -1e-9 * output || labour < 0) refuse(`"${name}" has negative value added or wages.`);
    const wages = labour > 0 ? valueAdded * (labour / (labour + Math.max(capital, 0))) : 0;
    const industry = {
      output,
      inputs: Object.entries(inputs).filter(([, amount]) => amount !== 0),
      labour: wages,
      capital: valueAdded - wages,
      exports: Math.max(sold[name], 0),
    };
    return [[name, industry] as const];
  });

  const nonZero = (amounts: Basket): Basket =>
    Object.fromEntries(Object.entries(amounts).filter(([, amount]) => amount));
  const made = Object.fromEntries(industries);
  const consumption = nonZero(each(bought, (amount) => Math.max(amount, 0)));
  if (sum(consumption) === 0) refuse('households buy nothing.');
  // Negative purchases cannot answer to prices, so they are fixed. Re-exports cancel out.
  const otherDemand = nonZero(
    each(
      other,
      (amount, good) => amount + Math.min(bought[good], 0) + (good === IMPORTS ? 0 : Math.min(sold[good], 0)),
    ),
  );
  const surplus = sum(made, ({ exports }) => exports) + sold[IMPORTS] - sales[IMPORTS] / unit;
  return { unit, industries: made, consumption, otherDemand, surplus };
}

const known = new WeakMap<Table, Accounts>();

/** Every step needs the accounts, and the table never changes within a run. */
export function accountsOf(table: Table): Accounts {
  const accounts = known.get(table) ?? read(table);
  known.set(table, accounts);
  return accounts;
}
