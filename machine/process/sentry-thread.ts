// A step can be cut short only by `vm`'s breakOnSigint, and whenever the last script that uses it ends, Node
// lets Ctrl-C kill the process. So this thread keeps one running for good. The newest script hears the signal:
// the main thread's while it is in a step, and this one's at all other times.
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import { BlackBox } from './black-box.ts';
import { type SentryOrders, SLOT } from './sentry.ts';

/** A terminal sends Ctrl-C to every process, and a parent such as npm passes it on too. */
const ECHO_MS = 1000;
/** Scripts within scripts, so that one still runs when an echo comes before the last has been started again. */
const DEPTH = 4;
const ROUND_MS = 25;

const { shared, supervisor } = workerData as SentryOrders;

function hasGone(parent: number): boolean {
  try {
    // Windows keeps the number of a parent that has gone.
    process.kill(parent, 0);
    return process.ppid !== parent;
  } catch {
    return true;
  }
}

function makeRounds(): never {
  Atomics.store(shared, SLOT.posted, 1n);
  Atomics.notify(shared, SLOT.posted);
  for (;;) {
    if (supervisor) {
      if (hasGone(supervisor.pid)) process.kill(process.pid, 'SIGKILL');
      new BlackBox(supervisor.blackBox).noteMemory(process.memoryUsage.rss());
    }
    Atomics.wait(shared, SLOT.posted, 1n, supervisor ? ROUND_MS : Infinity);
  }
}

/** Tells the main thread of the first Ctrl-C. False if the process should end instead. */
function passOn(): boolean {
  const pressedAt = Number(Atomics.load(shared, SLOT.pressedAt));
  if (pressedAt === 0 && Atomics.load(shared, SLOT.listening) === 1n)
    Atomics.store(shared, SLOT.pressedAt, BigInt(Date.now()));
  else if (Date.now() - pressedAt > ECHO_MS) return false;
  parentPort?.postMessage('Ctrl-C');
  return true;
}

/** Returns when a Ctrl-C is to end the process. */
function watch(depth: number): void {
  if (depth === 0) makeRounds();
  for (;;) {
    try {
      runInThisContext(`watch(${depth - 1})`, { breakOnSigint: true });
      return;
    } catch {
      if (!passOn()) return;
    }
  }
}

Object.assign(globalThis, { watch });
watch(DEPTH);
process.kill(process.pid, 'SIGINT');
