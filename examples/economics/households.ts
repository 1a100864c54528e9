/** Splits the table's one column of consumption between groups of households. */
import { InputError } from 'relinear';
import type { Accounts, Basket } from './accounts.ts';
import { each, shares, sum } from './records.ts';

export type Group = {
  /** Its share of all labour, and of all capital. */
  readonly labour: number;
  readonly capital: number;
  /** From −0.5 to 0.5: how much it favours goods that are made mostly by labour. */
  readonly leaning: number;
};

/** Each group's income, when labour and capital earn this much in all. */
export function incomes(
  groups: Record<string, Group>,
  wages: number,
  profits: number,
): Record<string, number> {
  const [labour, capital] = [shares(each(groups, (g) => g.labour)), shares(each(groups, (g) => g.capital))];
  return each(groups, (_, name) => labour[name] * wages + capital[name] * profits);
}

/** The fraction of its budget that each group spends on each good. At the table's incomes they add up to its column. */
export function tastes(
  { industries, consumption }: Accounts,
  groups: Record<string, Group>,
): Record<string, Basket> {
  const owners = Object.values(groups);
  if (
    !(
      owners.some((g) => g.labour) &&
      owners.some((g) => g.capital) &&
      owners.every((g) => g.labour + g.capital)
    )
  ) {
    throw new InputError(
      'Among the households, someone must own each factor, and every group must own something.',
    );
  }
  const average = shares(consumption);
  const income = shares(
    incomes(
      groups,
      sum(industries, (i) => i.labour),
      sum(industries, (i) => i.capital),
    ),
  );
  const intensity = each(average, (_, good) => {
    const { labour = 0, capital = 0 } = industries[good] ?? {};
    return labour > 0 ? labour / (labour + capital) : 0;
  });
  const meanIntensity = sum(average, (share, good) => share * intensity[good]);
  const meanLeaning = sum(groups, ({ leaning }, name) => income[name] * leaning);
  return each(groups, ({ leaning }) =>
    each(average, (share, good) => share * (1 + (leaning - meanLeaning) * (intensity[good] - meanIntensity))),
  );
}
