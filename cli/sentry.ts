import { Worker } from 'node:worker_threads';

const [WAITING, ORDERED, ON_GUARD] = [0, 1, 2];

const SENTRY = `
  const { parentPort, workerData: post } = require('node:worker_threads');
  parentPort.postMessage('ready');
  Atomics.wait(post, 0, ${WAITING});
  const guard = () => {
    Atomics.store(post, 0, ${ON_GUARD});
    Atomics.notify(post, 0);
    Atomics.wait(post, 0, ${ON_GUARD});
  };
  try {
    require('node:vm').runInNewContext('guard()', { guard }, { breakOnSigint: true });
  } catch {
    parentPort.postMessage('interrupted');
  }`;

/**
 * Takes over from `listener` as the one who hears Ctrl-C, and returns the means to dismiss it.
 *
 * Each time `vm` watches a burst of steps, Node lifts the process's listeners and puts them back, and a
 * Ctrl-C in either gap kills the process. There are no gaps while another thread is being watched too.
 */
export function postSentry(listener: () => void): () => void {
  const post = new Int32Array(new SharedArrayBuffer(4));
  const sentry = new Worker(SENTRY, { eval: true, workerData: post, execArgv: [] });
  sentry.on('message', (news) => {
    if (news === 'interrupted') return listener();
    process.off('SIGINT', listener);
    Atomics.store(post, 0, ORDERED);
    Atomics.notify(post, 0);
    Atomics.wait(post, 0, ORDERED, 1000);
  });
  // Without a thread, the listener simply stays.
  sentry.on('error', () => {});
  sentry.unref();
  return () => void sentry.removeAllListeners('message').terminate();
}
