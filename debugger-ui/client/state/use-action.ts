import { useState } from 'preact/hooks';

export interface Action<Inputs extends unknown[]> {
  readonly perform: (...inputs: Inputs) => Promise<void>;
  readonly busy: boolean;
  readonly error?: Error;
  readonly forget: () => void;
}

/** Something that the user asks for, with its progress and its failure kept for showing in place. */
export function useAction<Inputs extends unknown[]>(
  work: (...inputs: Inputs) => Promise<unknown>,
): Action<Inputs> {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  const perform = async (...inputs: Inputs): Promise<void> => {
    setState({ busy: true });
    try {
      await work(...inputs);
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as Error });
    }
  };
  return { ...state, perform, forget: () => setState(({ busy }) => ({ busy })) };
}
