import { InputError, unknownName } from '../../model/errors.ts';
import type { Solver } from './solver.ts';

// Each back end is imported only when it is asked for, since loading one can take longer than a small run.
const BACK_ENDS = new Map<string, () => Promise<Solver>>([
  ['highs', async () => (await import('./highs.ts')).loadHighs()],
  ['jslp', async () => (await import('./jslp.ts')).jslp],
  ['glpsol', async () => (await import('./glpsol.ts')).loadGlpsol()],
]);

export const SOLVER_NAMES: readonly string[] = [...BACK_ENDS.keys()];

const loaded = new Map<string, Promise<Solver>>();

export async function loadSolver(name: string): Promise<Solver> {
  const load = BACK_ENDS.get(name);
  if (!load) {
    throw new InputError(
      `${unknownName('solver', name, SOLVER_NAMES)} The solvers are ${SOLVER_NAMES.join(', ')}.`,
    );
  }
  let solver = loaded.get(name);
  if (!solver) {
    solver = load();
    loaded.set(name, solver);
    // A program that was missing may be installed while the debugger is still running.
    solver.catch(() => loaded.delete(name));
  }
  return solver;
}
