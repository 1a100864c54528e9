import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Source } from '../../machine/events.ts';
import { encode } from '../../store/codec.ts';
import { sha256 } from '../../store/hash.ts';

const trustedNow = new Set<string>();

/** Outside every log, since a log from someone else could say anything. */
function trustFolder(): string {
  const { RELINEAR_HOME, XDG_STATE_HOME } = process.env;
  return join(
    RELINEAR_HOME || join(XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'relinear'),
    'trusted',
  );
}

export function sourceHash(source: Source): string {
  return sha256(encode(source, () => undefined));
}

export function isTrusted(hash: string): boolean {
  return trustedNow.has(hash) || existsSync(join(trustFolder(), hash));
}

export function trust(hash: string): void {
  if (isTrusted(hash)) return;
  trustedNow.add(hash);
  try {
    mkdirSync(trustFolder(), { recursive: true });
    writeFileSync(join(trustFolder(), hash), '');
  } catch {
    // With nowhere to keep it, a later process asks for --trust. That is no reason to stop this one.
  }
}
