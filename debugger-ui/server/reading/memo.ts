const RESULTS_KEPT = 4;

/** Held weakly, or an LP's entry would keep the LP before it alive, and that one the next. */
const held = (argument: unknown): unknown =>
  typeof argument === 'object' && argument !== null ? new WeakRef(argument) : argument;

const isSame = (kept: unknown, argument: unknown): boolean =>
  (kept instanceof WeakRef ? kept.deref() : kept) === argument;

/** Keeps the last few results for as long as the first argument lives. Arguments are compared by identity. */
export function memo<Key extends object, Rest extends readonly unknown[], Result>(
  work: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, { rest: unknown[]; result: Result }[]>();
  return (key, ...rest) => {
    const entries = results.get(key) ?? [];
    const known = entries.find(
      (entry) => entry.rest.length === rest.length && entry.rest.every((kept, i) => isSame(kept, rest[i])),
    );
    if (known) return known.result;
    const result = work(key, ...rest);
    results.set(key, [{ rest: rest.map(held), result }, ...entries.slice(0, RESULTS_KEPT - 1)]);
    return result;
  };
}
