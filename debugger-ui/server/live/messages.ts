import type { Controls } from '../../../machine/session.ts';
import type { EventLog } from '../../../store/event-log.ts';
import type { RunRow } from '../../../store/runs.ts';
import type { Breakpoint, ErrorBody, MapCell } from '../../protocol/index.ts';

/** What the server may tell a worker in the middle of a task. */
export type WorkerCommand = { readonly pause: true } | { readonly breakpoints: readonly Breakpoint[] };

export interface Progress {
  readonly done: number;
  readonly total: number | null;
  readonly cells: readonly MapCell[];
}

/** What a worker may say in the middle of a task. */
export type Note =
  { readonly opened: Pick<RunRow, 'name' | 'id' | 'created'> } | { readonly progress: Progress };

export interface TaskRequest {
  readonly task: string;
  readonly input: unknown;
  readonly store: string;
  readonly trust: boolean;
}

export type ToWorker = { readonly request: TaskRequest } | { readonly command: WorkerCommand };
export type FromWorker =
  { readonly note: Note } | { readonly result: unknown } | { readonly problem: ErrorBody };

/** What a task has to work with. */
export interface TaskContext {
  readonly log: EventLog;
  readonly trust: boolean;
  readonly controls: Required<Pick<Controls, 'signal' | 'onInterrupt'>>;
  /** All that have come since the task began. A task takes those that it has seen to. */
  readonly commands: WorkerCommand[];
  tell(note: Note): void;
  progress(done: number, total: number | null, cell?: MapCell): void;
}
