/** The nearest thing to `name` that a format can hold, ending in `suffix`. */
export type Spelling = (name: string, suffix?: string) => string;

/** Names that can be written as they are stay so. The others get the nearest name that is not taken. */
export function writableNames(names: readonly string[], spell: Spelling): string[] {
  const nearest = names.map((name) => spell(name));
  const taken = new Set(names.filter((name, i) => name === nearest[i]));
  let serial = 0;
  return names.map((name, i) => {
    if (name === nearest[i]) return name;
    let written = nearest[i];
    while (taken.has(written)) written = spell(name, `~${(++serial).toString(36)}`);
    taken.add(written);
    return written;
  });
}

/** A sentence for each name that had to change. */
export function renamings(kind: string, given: readonly string[], written: readonly string[]): string[] {
  const quoted = (name: string): string => JSON.stringify(name);
  return given.flatMap((name, i) =>
    name === written[i] ? [] : [`The ${kind} ${quoted(name)} is written as ${quoted(written[i])}.`],
  );
}

/** `wanted`, numbered if need be to keep it out of `taken`. */
export function unusedName(wanted: string, taken: { has(name: string): boolean }): string {
  let name = wanted;
  for (let serial = 2; taken.has(name); serial++) name = `${wanted}${serial}`;
  return name;
}

/** An unused name, which is then taken. */
export function claimName(wanted: string, taken: Set<string>): string {
  const name = unusedName(wanted, taken);
  taken.add(name);
  return name;
}
