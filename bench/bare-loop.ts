import type { Engine } from '../machine/decide.ts';
import { basisFor } from '../machine/solvers/warm-start.ts';
import type { RunState } from '../machine/state.ts';

/** The steps of a run that has loaded its data, on plain objects: no chart, no events, no Immer and no log. */
export async function bareLoop({ program, solver }: Engine, loaded: RunState): Promise<RunState> {
  let state = loaded;
  const put = (changes: Partial<RunState>): void => {
    state = { ...state, ...changes, index: state.index + 1 };
  };
  const solveLp = async (): Promise<boolean> => {
    const { generate, read } = program as Required<Engine['program']>;
    const { matrix } = await generate(state);
    put({ matrix });
    const basis = basisFor(matrix, state.warmStart);
    const outcome = await solver.solve(matrix, {
      basis,
      seconds: 600,
      ...program.lpOptions?.(state),
    });
    put({ pivots: state.pivots + (outcome.pivots ?? 0) });
    if (outcome.status !== 'optimal') {
      put({ unsolved: outcome });
      return false;
    }
    const { optimum } = outcome;
    put({ optimum, warmStart: optimum.basis && { ...matrix, basis: optimum.basis } });
    put({ lp: (await read(state)).values });
    return true;
  };
  put({ iterative: (await program.initialise(state)).values });
  for (;;) {
    const { values, skipsLp } = await program.reestimate(state);
    put({ reestimated: values });
    if (skipsLp || (await solveLp())) {
      const { values: postLp, objective } = await program.postLp(state);
      put({ postLp, objective });
      const { criteria, aim } = await program.test(state);
      put({ criteria, aim });
      if (Object.values(criteria).every(({ passed }) => passed)) break;
    }

    const move = await program.adjust(state);
    if ('status' in move) throw new Error(move.message);
    const { iterative, reestimated, lp, postLp, aim, trail } = state;
    put({
      ...{ optimum: undefined, unsolved: undefined, criteria: undefined, matrix: undefined },
      iteration: state.iteration + 1,
      iterative: move.values,
      memory: move.memory,
      adjustment: move,
      previous: { iterative, reestimated, lp, postLp },
      trail: aim ? [...trail.slice(-5), { ...aim, iterative }] : trail,
    });
  }
  return { ...state, final: (await program.finalise(state)).values };
}
