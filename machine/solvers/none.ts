import type { Solver } from './solver.ts';

/** What a run's settings name as the solver when its model can have no LP. */
export const NO_SOLVER = 'none';

/** For a line that says how a run was made. */
export const solverText = (solver: string): string => (solver === NO_SOLVER ? 'no LP' : solver);

/** Stands in for a back end, so that none is loaded. */
export const noSolver: Solver = {
  name: NO_SOLVER,
  version: '',
  hasBasis: false,
  solve: () => ({ status: 'failed', message: 'The run has no solver.', start: 'cold', pivots: null }),
};
