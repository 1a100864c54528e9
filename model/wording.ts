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
