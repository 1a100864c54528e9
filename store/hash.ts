import { createHash } from 'node:crypto';

/** What the first event of a history is chained to. */
export const GENESIS = '0'.repeat(64);

export function sha256(contents: string | Uint8Array): string {
  return createHash('sha256').update(contents).digest('hex');
}

export function chainHash(previous: string, body: string): string {
  return sha256(previous + body);
}
