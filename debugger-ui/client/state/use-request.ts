import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { reconnections } from './runs.ts';
import { useStore } from './store.ts';

export interface Reply<Data> {
  /** The latest answer. It stays until the next comes, so that nothing flickers between steps. */
  readonly data?: Data;
  readonly error?: Error;
  /** The answer is to an earlier question. */
  readonly stale: boolean;
  /** It has been stale for long enough to be worth showing as such. */
  readonly overdue: boolean;
}

const PATIENCE_MS = 500;

/**
 * Asks again whenever `inputs` change. One request is out at a time and only the newest waits, so that
 * a dragged timeline or a fast run never builds a queue at the server.
 */
export function useRequest<Data>(
  ask: (() => Promise<Data>) | undefined,
  inputs: readonly unknown[],
): Reply<Data> {
  const attempt = useStore(reconnections);
  const key = ask && JSON.stringify([attempt, inputs]);
  const [answer, setAnswer] = useState<{ key?: string; data?: Data; error?: Error; overdue?: boolean }>({});
  const line = useRef({ key, ask, busy: false }).current;
  Object.assign(line, { key, ask });

  useLayoutEffect(() => {
    const send = async ({ key, ask } = line): Promise<void> => {
      if (line.busy || !ask) return;
      line.busy = true;
      const patience = setTimeout(() => setAnswer((last) => ({ ...last, overdue: true })), PATIENCE_MS);
      const outcome = await ask().then(
        (data) => ({ data }),
        (error: Error) => ({ error }),
      );
      clearTimeout(patience);
      line.busy = false;
      if ('data' in outcome || line.key === key) setAnswer({ key, ...outcome });
      if (line.key !== key) await send();
    };
    void send();
  }, [key]);
  useLayoutEffect(() => () => void Object.assign(line, { ask: undefined }), []);

  if (!ask) return { stale: false, overdue: false };
  return {
    data: answer.data,
    error: answer.error,
    stale: answer.key !== key,
    overdue: answer.overdue === true,
  };
}
