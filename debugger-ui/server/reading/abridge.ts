const LONGEST_LIST = 40;
const LONGEST_TEXT = 2000;
const MOST_VALUES = 1000;

/** A copy whose size is bounded, with a note wherever something was left out. */
export function abridge(root: unknown): { value: unknown; abridged: boolean } {
  let budget = MOST_VALUES;
  let abridged = false;
  const more = (count: number): string => {
    abridged = true;
    return `… ${count} more`;
  };
  const copy = (value: unknown, depth: number): unknown => {
    budget--;
    if (typeof value === 'string' && value.length > LONGEST_TEXT)
      return value.slice(0, LONGEST_TEXT) + more(value.length - LONGEST_TEXT);
    if (typeof value !== 'object' || value === null) return value;
    const list = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]) : undefined;
    const keys = list ? [] : Object.keys(value);
    const length = (list ?? keys).length;
    const items: unknown[] = [];
    // The event's own fields are all shown, however long the first of them was.
    while (items.length < Math.min(length, LONGEST_LIST) && (budget > 0 || depth === 0)) {
      const key = list ? items.length : keys[items.length];
      items.push(copy((value as Record<string | number, unknown>)[key], depth + 1));
    }
    const left = length - items.length;
    if (list) return left > 0 ? [...items, more(left)] : items;
    const entries = items.map((item, i) => [keys[i], item]);
    return Object.fromEntries(left > 0 ? [...entries, ['…', more(left)]] : entries);
  };
  const value = copy(root, 0);
  return { value, abridged };
}
