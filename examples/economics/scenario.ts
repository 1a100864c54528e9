/** The economy example's assumptions, and what follows from them before any LP is solved. */
import { type Curve, type DataShapes, type Piecewise, piecewise } from 'relinear';
import { type Accounts, accountsOf, type Basket } from './accounts.ts';
import { isoquant, power } from './ces.ts';
import { type Group, tastes } from './households.ts';
import { madeUpTable } from './made-up-table.ts';
import { sum } from './records.ts';

export const assumptions = {
  table: madeUpTable,
  /** 0.1 is ten per cent more than in the table. */
  labourGrowth: 0,
  capitalGrowth: 0,
  /** The elasticity of substitution between labour and capital. */
  substitution: 0.8,
  /** One per cent more exports lowers what the last unit earns by 1/this per cent. */
  exportElasticity: 4,
  /** No export may grow or shrink by more than this factor. */
  exportRange: 2,
  /** No industry may outgrow the economy's resources by more than this fraction. */
  headroom: 0.05,
  /** Assumed, since an input-output table says nothing of who owns or buys what. */
  households: {
    workers: { labour: 0.7, capital: 0.1, leaning: 0 },
    retired: { labour: 0.05, capital: 0.25, leaning: 0.5 },
    owners: { labour: 0.25, capital: 0.65, leaning: -0.5 },
  } as Record<string, Group>,
};

const share = { kind: 'number', min: 0 } as const;

export const shapes: DataShapes = {
  table: { kind: 'matrix', ignore: ['Total', 'Value added', 'Gross value added', 'Employees', 'Employment'] },
  labourGrowth: { kind: 'number', above: -1 },
  capitalGrowth: { kind: 'number', above: -1 },
  substitution: { kind: 'number', min: 0.1, max: 5 },
  exportElasticity: { kind: 'number', min: 0.5, max: 50 },
  exportRange: { kind: 'number', min: 1, max: 10 },
  headroom: { kind: 'number', above: 0 },
  households: {
    kind: 'record',
    of: {
      kind: 'fields',
      fields: { labour: share, capital: share, leaning: { kind: 'number', min: -0.5, max: 0.5 } },
    },
  },
};

export interface Scenario extends Accounts {
  readonly supply: { readonly labour: number; readonly capital: number };
  /** Labour and capital together, as a multiple of the table's. */
  readonly size: number;
  readonly tastes: Record<string, Basket>;
  /** Each is a function of a column that is 1 at the table's own value. */
  readonly curves: Piecewise;
}

export function scenarioOf(data: typeof assumptions): Scenario {
  const accounts = accountsOf(data.table);
  const { industries, consumption } = accounts;
  const [labour, capital] = [sum(industries, (i) => i.labour), sum(industries, (i) => i.capital)];
  const supply = { labour: labour * (1 + data.labourGrowth), capital: capital * (1 + data.capitalGrowth) };
  const size = sum(supply) / (labour + capital);
  const curves: Record<string, Curve> = {};
  for (const good of Object.keys(consumption)) {
    curves[`utility[${good}]`] = {
      of: `consumption[${good}]`,
      from: size / 50,
      to: 5 * size,
      // Without the 1, large terms would cancel to an objective of 0, whose rounding HiGHS takes for a fault.
      value: (x) => 1 + Math.log(x),
    };
  }
  for (const [name, { labour, capital, exports }] of Object.entries(industries)) {
    if (labour > 0 && capital > 0) {
      curves[`capital[${name}]`] = isoquant(
        `labour[${name}]`,
        labour / (labour + capital),
        data.substitution,
      );
    }
    if (exports > 0) {
      // Wider than the column's own bounds, so that it is those that bind and carry the duals.
      const [from, to] = [0.9 / data.exportRange, 1.1 * data.exportRange];
      curves[`earnings[${name}]`] = {
        of: `exports[${name}]`,
        from,
        to,
        value: (x) => 1 + power(x, data.exportElasticity),
      };
    }
  }
  return { ...accounts, supply, size, tastes: tastes(accounts, data.households), curves: piecewise(curves) };
}
