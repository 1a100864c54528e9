import type { Run, StreamEvents } from '../../protocol/index.ts';
import { address } from './address.ts';
import { Store } from './store.ts';

/** Every run by name, oldest first. Undefined until the server has been heard from. */
export const runs = new Store<ReadonlyMap<string, Run> | undefined>(undefined);
export const connected = new Store(true);
/** How often the server has come back. Each time, what failed meanwhile is asked again. */
export const reconnections = new Store(0);
/** A failure that has no place of its own to be shown in, such as that of a key press. */
export const complaint = new Store<Error | undefined>(undefined);
/** The latest word on any long task. */
export const progress = new Store<StreamEvents['progress'] | undefined>(undefined);

const RETRY_MS = 1500;

function merge({ complete, changed, removed }: StreamEvents['runs']): void {
  const next = new Map(complete ? [] : runs.value);
  for (const name of removed) next.delete(name);
  for (const run of changed) next.set(run.run, run);
  runs.set(next);
}

/** Takes in a run that a request has just made, unless the stream has been quicker. */
export function welcome(run: Run): void {
  if (!runs.value?.has(run.run)) merge({ complete: false, changed: [run], removed: [] });
}

export const currentRun = (): Run | undefined => runs.value?.get(address.value.run ?? '');

/** A browser gives all its tabs six connections to a host, so a hidden tab gives its stream up. */
export function followRuns(): void {
  let stream: EventSource | undefined;
  const connect = (): void => {
    stream?.close();
    if (document.hidden && runs.value) return;
    stream = new EventSource('api/stream');
    stream.addEventListener('runs', ({ data }) => {
      if (!connected.value) reconnections.set(reconnections.value + 1);
      connected.set(true);
      merge(JSON.parse(data));
    });
    stream.addEventListener('progress', ({ data }) => progress.set(JSON.parse(data)));
    stream.addEventListener('problem', ({ data }) => complaint.set(new Error(JSON.parse(data).error)));
    stream.addEventListener('error', () => {
      connected.set(false);
      stream?.close();
      setTimeout(connect, RETRY_MS);
    });
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}
