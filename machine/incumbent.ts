import type { RunState } from './state.ts';

/** The state to take a run's answer from: one that has not converged gives its best feasible pass, if it had one. */
export function answerState(state: RunState): RunState {
  if (!state.incumbent || state.ending?.status === 'converged') return state;
  const { iteration: _, ...pass } = state.incumbent;
  return { ...state, ...pass };
}

/** How a run ended, and which point it gives if that is not the last. */
export function endingMessage({ ending, incumbent }: RunState): string | undefined {
  if (!incumbent || ending?.status === 'converged') return ending?.message;
  const note = `The answer given is the best feasible point found, from iteration ${incumbent.iteration}.`;
  return ending?.message ? `${ending.message} ${note}` : note;
}
