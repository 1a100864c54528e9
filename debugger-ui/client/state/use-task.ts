import type { MapCell } from '../../protocol/index.ts';
import { progress } from './runs.ts';
import { useScene } from './scene.ts';
import { useKept } from './use-kept.ts';

interface TaskState<Result> {
  /** Present while it runs. */
  readonly cancel?: () => void;
  readonly done?: number;
  readonly total?: number | null;
  /** Of an outcome map, so far. */
  readonly cells?: readonly MapCell[];
  readonly result?: Result;
  readonly error?: Error;
}

type Work<Result> = (subject: { run: string; task: string }, signal: AbortSignal) => Promise<Result>;

export interface Task<Result> extends TaskState<Result> {
  readonly start: (work: Work<Result>) => Promise<void>;
}

/** Long work on the run, which goes on while the user looks elsewhere. */
export function useTask<Result>(purpose: string): Task<Result> {
  const { run } = useScene();
  const [state, store] = useKept<TaskState<Result>>(`task ${purpose}`, {});
  const start = async (work: Work<Result>): Promise<void> => {
    if (store.value.cancel) return;
    const task = Math.random().toString(36).slice(2);
    const controller = new AbortController();
    store.set({ cancel: () => controller.abort() });
    const unsubscribe = progress.subscribe(() => {
      if (progress.value?.task !== task) return;
      const { done, total, cells } = progress.value;
      store.set({ ...store.value, done, total, cells: [...(store.value.cells ?? []), ...cells] });
    });
    try {
      store.set({ result: await work({ run: run.run, task }, controller.signal) });
    } catch (error) {
      store.set(controller.signal.aborted ? { cells: store.value.cells } : { error: error as Error });
    } finally {
      unsubscribe();
    }
  };
  return { ...state, start };
}
