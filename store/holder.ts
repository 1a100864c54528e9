import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';

interface Holder {
  readonly host: string;
  readonly pid: number;
  readonly born?: string;
  /** Tells two writers in one process apart. */
  readonly token: string;
}

/** A process on another machine cannot be asked, so it counts as alive for this long after a write. */
const SILENCE_MS = 60_000;

/** When the process began, where the system says: that tells it from a later one with its number. */
function birthOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? 'dead' : fields[19];
  } catch {
    return undefined;
  }
}

/** The mark that a writer puts on its run, so that others can tell a live run from a killed one. */
export function newHolder(): string {
  const holder: Holder = {
    host: hostname(),
    pid: process.pid,
    born: birthOf(process.pid),
    token: randomUUID(),
  };
  return JSON.stringify(holder);
}

export function isAlive(mark: string, touched: number): boolean {
  try {
    const { host, pid, born } = JSON.parse(mark) as Holder;
    if (host !== hostname()) return Date.now() - touched < SILENCE_MS;
    process.kill(pid, 0);
    return birthOf(pid) === born;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
