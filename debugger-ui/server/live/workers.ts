import type { EventLog } from '../../../store/event-log.ts';
import { Refusal } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Note } from './messages.ts';
import type { InputOf, OutputOf, TaskName } from './tasks.ts';
import { WorkerProcess } from './worker-process.ts';

const MOST_IDLE = 2;
/** A reading that nobody waits for may still finish, which costs less than a new worker. */
const READING_PATIENCE_MS = 2000;

export interface RunningTask<Result> {
  readonly worker: WorkerProcess;
  readonly done: Promise<Result>;
}

/** Runs models and analyses away from the server's own thread, within the limits. */
export class Workers {
  private readonly all = new Set<WorkerProcess>();
  private readonly idle: WorkerProcess[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private reading = 0;
  private closed = false;

  constructor(
    private readonly log: EventLog,
    private readonly setting: { readonly store: string; readonly trust: boolean },
  ) {}

  /** So that the first branch does not wait for a process to start. */
  warmUp(): void {
    if (this.idle.length === 0) this.idle.push(this.spawn());
  }

  /** For work that runs a model for as long as it takes. */
  run<Name extends TaskName>(
    task: Name,
    input: InputOf<Name>,
    signal?: AbortSignal,
    onNote?: (note: Note) => void,
  ): RunningTask<OutputOf<Name>> {
    if (this.running >= LIMITS.workers) {
      throw new Refusal(
        'busy',
        `${LIMITS.workers} runs and checks are going already. Pause or stop one, or wait.`,
      );
    }
    const { worker, done } = this.assign(task, input, signal, 0, onNote);
    this.running++;
    return { worker, done: done.finally(() => this.running--) };
  }

  /** For short work. It waits its turn, and runs do not hold it up. */
  async read<Name extends TaskName>(
    task: Name,
    input: InputOf<Name>,
    signal?: AbortSignal,
  ): Promise<OutputOf<Name>> {
    if (this.waiting.length >= LIMITS.waitingReaders)
      throw new Refusal('busy', 'Too many analyses are waiting. Try again in a moment.');
    if (this.reading < LIMITS.readers) this.reading++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await this.assign(task, input, signal, READING_PATIENCE_MS).done;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.reading--;
    }
  }

  /** Runs that are going are left `interrupted`, and can be resumed. */
  async close(): Promise<void> {
    this.closed = true;
    for (const worker of this.all) {
      if (this.idle.includes(worker)) worker.dismiss();
      else worker.stop();
    }
    await Promise.all(Array.from(this.all, ({ gone }) => gone));
  }

  private spawn(): WorkerProcess {
    const worker = new WorkerProcess(this.log);
    this.all.add(worker);
    void worker.gone.then(() => this.all.delete(worker));
    return worker;
  }

  private assign<Name extends TaskName>(
    task: Name,
    input: InputOf<Name>,
    signal: AbortSignal | undefined,
    patienceMs: number,
    onNote?: (note: Note) => void,
  ): RunningTask<OutputOf<Name>> {
    if (this.closed || signal?.aborted) throw new Refusal('busy', 'The work was called off before it began.');
    let candidate = this.idle.pop();
    for (; candidate && !candidate.usable; candidate = this.idle.pop()) candidate.dismiss();
    const worker = candidate ?? this.spawn();
    let timer: NodeJS.Timeout | undefined;
    const callOff = (): void => {
      timer = setTimeout(() => worker.stop(), patienceMs);
    };
    signal?.addEventListener('abort', callOff);
    const done = worker.perform({ task, input, ...this.setting }, onNote).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', callOff);
      if (worker.usable && this.idle.length < MOST_IDLE) this.idle.push(worker);
      else worker.dismiss();
    });
    return { worker, done: done as Promise<OutputOf<Name>> };
  }
}
