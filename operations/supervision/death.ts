import type { BlackBox, StepInHand } from '../../machine/process/black-box.ts';

/** How a process ended before its work was done. */
export interface Death {
  /** To follow a colon. */
  readonly cause: string;
  /** False if it was killed from outside, which says nothing against its run. */
  readonly isCrash: boolean;
  readonly step?: StepInHand;
}

export interface Remains {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly record: ReturnType<BlackBox['read']>;
  /** What V8 printed as it gave up. */
  readonly dump: string;
}

/** The last is for an array or a table that has outgrown the largest that V8 allows. */
export const OUT_OF_MEMORY: RegExp =
  /out of memory|allocation failed|\bOOM\b|invalid (size|array length|table size)/i;
const FROM_OUTSIDE = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGKILL'];

const megabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;

export async function deathOf({ status, signal, record, dump }: Remains): Promise<Death> {
  const { step, cause, bytes = 0 } = record ?? {};
  const crash = (why: string): Death => ({ cause: why, isCrash: true, step });
  const heapLimit = (await import('node:v8')).getHeapStatistics().heap_size_limit;
  const advice = 'Look for something that grows without end, or that is kept from one iteration to the next';
  if (cause) return crash(cause);
  if (OUT_OF_MEMORY.test(dump)) {
    const more = 'If the model needs so much, set NODE_OPTIONS=--max-old-space-size=MEGABYTES';
    return crash(`it ran out of memory. ${advice}. ${more}`);
  }
  // Typed arrays lie outside V8's heap, so only the system can stop a leak of them.
  if (signal === 'SIGKILL' && bytes > heapLimit)
    return crash(`it ran out of memory, and was killed at ${megabytes(bytes)}. ${advice}`);
  if (signal && FROM_OUTSIDE.includes(signal))
    return { cause: `its process was killed (${signal})`, isCrash: false, step };
  return crash(`its process died (${signal ?? `exit status ${status}`})`);
}

/** The step in hand, unless its run went with the process. */
export const storedStep = ({ step }: Death): StepInHand | undefined =>
  step?.store === ':memory:' ? undefined : step;

/** For a death that no run tells of. */
export function deathText({ cause, step }: Death): string {
  const where = step ? ` in the ${step.phase} step of iteration ${step.iteration}` : '';
  return `The work was cut short${where}: ${cause}.`;
}
