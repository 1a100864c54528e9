import { useScene } from './scene.ts';
import { Store, useStore } from './store.ts';

const stores = new Map<string, Store<unknown>>();

/** State that belongs to the run and not to the view, so that a look elsewhere loses nothing. */
export function useKept<Value>(purpose: string, initial: Value): [Value, Store<Value>] {
  const { run } = useScene();
  const key = `${purpose} ${run.created} ${run.run}`;
  if (!stores.has(key)) stores.set(key, new Store<unknown>(initial));
  const store = stores.get(key) as Store<Value>;
  return [useStore(store), store];
}
