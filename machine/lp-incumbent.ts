import type { Lp, LpOptimum } from '../model/lp/lp.ts';
import type { LpUnsolved } from './events.ts';
import type { Program } from './program.ts';
import type { RunState } from './state.ts';

/**
 * The best point of a search that met a limit, in the model's own variables. It is not tested, since the run ends
 * here. If the model cannot read it, the LP's columns stand in, so that the point is not lost.
 */
export async function lpIncumbent(
  state: RunState,
  program: Program,
  optimum: LpOptimum,
): Promise<LpUnsolved['incumbent']> {
  try {
    const lp = (await program.read?.({ ...state, optimum }))?.values ?? {};
    const { values: postLp, objective = optimum.objective } = await program.postLp({ ...state, optimum, lp });
    return { point: optimum, objective, lp, postLp };
  } catch {
    const lp = Object.fromEntries(
      (state.matrix as Lp).columnNames.map((name, j) => [name, optimum.values[j]]),
    );
    return { point: optimum, objective: optimum.objective, lp, postLp: {} };
  }
}
