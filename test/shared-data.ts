import { existsSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '..', '..', 'shared');

/** Whether tests that need `what` can run. Its absence is a notice on a desk and a failure in CI. */
export function available(what, present) {
  if (present) return true;
  if (process.env.CI) throw new Error(`${what} is missing, and no test may skip in CI.`);
  console.warn(`Skipping tests: ${what} is missing.`);
  return false;
}

/** Use as `describe.skipIf(!hasSharedData())`. */
export const hasSharedData = () => available('The folder ../shared', existsSync(folder));

export const sharedPath = (...parts) => join(folder, ...parts);
