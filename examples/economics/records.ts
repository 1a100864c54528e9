/** A record with the same names, and a new value for each. */
export function each<Item, Result>(
  record: { readonly [name: string]: Item },
  valueFor: (item: Item, name: string) => Result,
): Record<string, Result> {
  return Object.fromEntries(Object.entries(record).map(([name, item]) => [name, valueFor(item, name)]));
}

export function sum<Item>(
  record: { readonly [name: string]: Item },
  term: (item: Item, name: string) => number = Number,
): number {
  return Object.entries(record).reduce((total, [name, item]) => total + term(item, name), 0);
}

/** The same proportions, adding up to 1. */
export function shares(record: { readonly [name: string]: number }): Record<string, number> {
  const total = sum(record);
  return each(record, (value) => value / total);
}
