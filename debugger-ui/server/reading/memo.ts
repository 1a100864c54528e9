/** Keeps a result for as long as its first argument lives, and while the other arguments are the same ones. */
export function memo<Key extends object, Rest extends readonly unknown[], Result>(
  work: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, { rest: Rest; result: Result }>();
  return (key, ...rest) => {
    let entry = results.get(key);
    if (!entry?.rest.every((argument, i) => argument === rest[i])) {
      entry = { rest, result: work(key, ...rest) };
      results.set(key, entry);
    }
    return entry.result;
  };
}
