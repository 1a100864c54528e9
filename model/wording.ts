const MOST_NAMED = 4;

/** "a, b and c", or "a, b, c, d and 7 more". */
export function listed(items: readonly string[], most = MOST_NAMED): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** "a, b, c", or "a, b, c and 7 more", for items that are not part of a sentence. */
export function abridged(items: readonly string[], most: number, separator = ', '): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(separator) + rest;
}

/** Names with few of their kind come first, so that a lone contract is not cut off behind a hundred balances. */
export function rarestFirst<Item>(items: readonly Item[], nameOf: (item: Item) => string): Item[] {
  const stemOf = (item: Item): string => nameOf(item).split('[')[0];
  const counts = new Map<string, number>();
  for (const stem of items.map(stemOf)) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  const countOf = (item: Item): number => counts.get(stemOf(item)) ?? 0;
  return items.toSorted((a, b) => countOf(a) - countOf(b));
}

const UNITS = [
  ['days', 86_400],
  ['hours', 3600],
  ['minutes', 60],
] as const;

/** What a piece of work may cost, as in "At most 1,200 passes, or about 20 minutes at the recorded pace." */
export function forecastText({ passes, seconds }: { passes: number; seconds: number | null }): string {
  const most = `At most ${passes.toLocaleString('en')} ${passes === 1 ? 'pass' : 'passes'}`;
  if (seconds === null) return `${most}.`;
  const [unit, size] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ['seconds', 1];
  const time =
    seconds < 1.5
      ? 'a second or less'
      : `about ${Number(Math.round(seconds / size).toPrecision(2)).toLocaleString('en')} ${unit}`;
  return `${most}, or ${time} at the recorded pace.`;
}
