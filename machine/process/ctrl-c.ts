/**
 * Each time `vm` watches a step, Node lifts the process's SIGINT listeners and puts them back, and a Ctrl-C
 * in either gap kills the process. There is no gap while its own watchdog is kept running, as its REPL does.
 */
interface Watchdog {
  startSigintWatchdog(): boolean;
  stopSigintWatchdog(): boolean;
  watchdogHasPendingSigint(): boolean;
}

const LOOK_EVERY_MS = 50;
let running: Watchdog | undefined;

/** It is not in Node's public API, so it may be absent. */
function startWatchdog(): Watchdog | undefined {
  try {
    const watchdog = (process as unknown as { binding(name: string): Watchdog }).binding('contextify');
    return 'watchdogHasPendingSigint' in watchdog && watchdog.startSigintWatchdog() ? watchdog : undefined;
  } catch {
    return undefined;
  }
}

/** Whether Ctrl-C has come outside a watched step. Ask just before one, since watching clears the answer. */
export const isCtrlCWaiting = (): boolean => running?.watchdogHasPendingSigint() ?? false;

/** Calls `listener` on Ctrl-C, until the function returned is called. */
export function onCtrlC(listener: () => void): () => void {
  running = startWatchdog();
  if (!running) {
    process.on('SIGINT', listener);
    return () => void process.off('SIGINT', listener);
  }
  const timer = setInterval(() => isCtrlCWaiting() && listener(), LOOK_EVERY_MS).unref();
  return () => {
    clearInterval(timer);
    running?.stopSigintWatchdog();
    running = undefined;
  };
}
