export type MpsForm = 'free' | 'fixed';

const LONGEST = { free: 255, fixed: 8 };

// Other readers take a leading $ or * for a comment, and a fixed field is counted in bytes.
const UNWRITABLE = { free: /^[$*']|[\s\p{C}]/gu, fixed: /^[$*' ]|[^ -~]| $/gu };

function byteLength(name: string): number {
  return /^[ -~]*$/.test(name) ? name.length : new TextEncoder().encode(name).length;
}

/** The nearest thing to `name` that the form can hold, with room kept for a suffix. */
export function writableName(name: string, form: MpsForm, suffix = ''): string {
  const room = LONGEST[form] - suffix.length;
  let stem = name.slice(0, room).replace(UNWRITABLE[form], '_') || '_';
  while (byteLength(stem) > room) stem = [...stem].slice(0, -1).join('');
  return stem + suffix;
}

/** Names that can be written as they are stay so. The others get the nearest name that is not taken. */
export function writableNames(names: readonly string[], form: MpsForm): string[] {
  const nearest = names.map((name) => writableName(name, form));
  const taken = new Set(names.filter((name, i) => name === nearest[i]));
  let serial = 0;
  return names.map((name, i) => {
    if (name === nearest[i]) return name;
    let written = nearest[i];
    while (taken.has(written)) written = writableName(name, form, `~${(++serial).toString(36)}`);
    taken.add(written);
    return written;
  });
}

/** `wanted`, numbered if need be to keep it out of `taken`. */
export function unusedName(wanted: string, taken: { has(name: string): boolean }): string {
  let name = wanted;
  for (let serial = 2; taken.has(name); serial++) name = `${wanted}${serial}`;
  return name;
}
