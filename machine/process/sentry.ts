import { Worker } from 'node:worker_threads';

/** What the two threads share, by position. */
export const SLOT = {
  /** 1 once the sentry has begun to watch. */
  posted: 0,
  /** 1 while the main thread would stop cleanly on Ctrl-C. */
  listening: 1,
  /** The clock time of the first Ctrl-C, or 0. */
  pressedAt: 2,
} as const;

/** The process that this one must not outlive, and the descriptor of the black box that it will read. */
export interface Supervisor {
  readonly pid: number;
  readonly blackBox: number;
}

export interface SentryOrders {
  readonly shared: BigInt64Array;
  readonly supervisor?: Supervisor;
}

export interface Sentry {
  readonly thread: Worker;
  readonly shared: BigInt64Array;
}

let sentry: Sentry | undefined;

/** The thread that attends to what the main one cannot while a step holds it. A process has one, for life. */
export function postSentry(supervisor?: Supervisor): Sentry {
  if (sentry) return sentry;
  const shared = new BigInt64Array(new SharedArrayBuffer(8 * Object.keys(SLOT).length));
  const thread = new Worker(new URL('sentry.cjs', import.meta.url), {
    workerData: { shared, supervisor } satisfies SentryOrders,
    // It prints nothing, and must not load what the user has asked Node to load first.
    ...{ stdout: true, stderr: true, execArgv: [], env: {} },
    resourceLimits: { codeRangeSizeMb: 4 },
  });
  thread.unref();
  sentry = { thread, shared };
  return sentry;
}
