import { reply, serveAsWorker } from '../../operations/supervision/serve.ts';
import { EventLog } from '../../store/event-log.ts';
import type { MapCell } from '../protocol/index.ts';
import { errorBodyOf } from './errors.ts';
import type { FromWorker, TaskContext, TaskRequest, ToWorker, WorkerCommand } from './live/messages.ts';
import { TASKS, type TaskName } from './live/tasks.ts';

const PROGRESS_EVERY_MS = 100;

const folder = process.cwd();
let commands: WorkerCommand[] = [];
let log: EventLog | undefined;

const send = (message: FromWorker): void => void reply(message);

function progressTeller(): TaskContext['progress'] {
  const cells: MapCell[] = [];
  let told = -Infinity;
  return (done, total, cell) => {
    if (cell) cells.push(cell);
    if (done !== total && performance.now() - told < PROGRESS_EVERY_MS) return;
    told = performance.now();
    send({ note: { progress: { done, total, cells: cells.splice(0) } } });
  };
}

async function perform({ task, input, store, trust }: TaskRequest): Promise<void> {
  commands = [];
  try {
    // An earlier model may have left it.
    process.chdir(folder);
    log ??= new EventLog(store);
    const context: TaskContext = {
      log,
      trust,
      controls,
      commands,
      tell: (note) => send({ note }),
      progress: progressTeller(),
    };
    send({ result: await TASKS[task as TaskName](context, input as never) });
  } catch (error) {
    send({ problem: errorBodyOf(error) });
  }
}

const controls = serveAsWorker(
  (message: ToWorker) => {
    if ('command' in message) commands.push(message.command);
    else void perform(message.request);
  },
  () => log?.close(),
);
