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
