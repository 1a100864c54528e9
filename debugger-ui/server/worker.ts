// A process, and not a thread: whatever a model does, be it a loop, a blocked call or a crash, it can be ended.

import { Worker } from 'node:worker_threads';
import { onCtrlC } from '../../machine/ctrl-c.ts';
import { EventLog } from '../../store/event-log.ts';
import type { MapCell } from '../protocol/index.ts';
import type { Assignment, Bench, FromWorker, Order, ToWorker } from './live/messages.ts';
import { TASKS, type TaskName } from './live/tasks.ts';
import { problemOf } from './problems.ts';

const PROGRESS_EVERY_MS = 100;

/** On a thread of its own, since a model that never returns keeps this one from noticing anything. */
const FOLLOW_SERVER = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
}, 1000)`;

const stopper = new AbortController();
const controls = { signal: stopper.signal, onInterrupt: () => stopper.abort() };
const folder = process.cwd();
let orders: Order[] = [];
let log: EventLog | undefined;

function send(message: FromWorker): void {
  if (process.connected) process.send?.(message);
}

function progressTeller(): Bench['progress'] {
  const cells: MapCell[] = [];
  let told = -Infinity;
  return (done, total, cell) => {
    if (cell) cells.push(cell);
    if (done !== total && performance.now() - told < PROGRESS_EVERY_MS) return;
    told = performance.now();
    send({ note: { progress: { done, total, cells: cells.splice(0) } } });
  };
}

async function perform({ task, input, store, trust }: Assignment): Promise<void> {
  orders = [];
  try {
    // An earlier model may have left it.
    process.chdir(folder);
    log ??= new EventLog(store);
    const bench: Bench = {
      log,
      trust,
      controls,
      orders,
      tell: (note) => send({ note }),
      progress: progressTeller(),
    };
    send({ result: await TASKS[task as TaskName](bench, input as never) });
  } catch (error) {
    send({ problem: problemOf(error) });
  }
}

process.on('message', (message: ToWorker) => {
  if ('order' in message) orders.push(message.order);
  else void perform(message.assignment);
});
onCtrlC(controls.onInterrupt);
stopper.signal.addEventListener('abort', () => send({ spent: true }));
process.on('disconnect', () => {
  log?.close();
  process.exit();
});
new Worker(FOLLOW_SERVER, { eval: true }).unref();
