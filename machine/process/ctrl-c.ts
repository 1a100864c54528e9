import { postSentry, SLOT } from './sentry.ts';

const LONGEST_WAIT_FOR_SENTRY_MS = 10_000;
let listening: BigInt64Array | undefined;

export const isListeningForCtrlC = (): boolean => listening !== undefined;

/** Whether Ctrl-C has come outside a watched step. Ask just before one, since the sentry must begin first. */
export function isCtrlCWaiting(): boolean {
  if (!listening) return false;
  Atomics.wait(listening, SLOT.posted, 0n, LONGEST_WAIT_FOR_SENTRY_MS);
  return Atomics.load(listening, SLOT.pressedAt) !== 0n;
}

/** Notes a request to stop that the sentry did not hear, so that it can tell an echo from a second one. */
export function noteCtrlC(): void {
  if (listening) Atomics.compareExchange(listening, SLOT.pressedAt, 0n, BigInt(Date.now()));
}

/** Calls `listener` on Ctrl-C, until the function returned is called. A second Ctrl-C kills the process. */
export function onCtrlC(listener: () => void): () => void {
  const { thread, shared } = postSentry();
  thread.on('message', listener).unref();
  listening = shared;
  Atomics.store(shared, SLOT.listening, 1n);
  return () => {
    thread.off('message', listener);
    listening = undefined;
    Atomics.store(shared, SLOT.listening, 0n);
  };
}
