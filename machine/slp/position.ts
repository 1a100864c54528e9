import type { Formulation } from './formulation.ts';
import type { Iterate } from './iterate.ts';
import type { Memory } from './memory.ts';
import type { Options } from './options.ts';

/** The run's settings as the method reads them, and how far the run has come. */
export interface RunContext {
  readonly seed: number;
  /** Whether this is one of several starts, and not the model's own. */
  readonly isSeededStart: boolean;
  readonly feasibilityTolerance: number;
  readonly stationarityTolerance: number;
  readonly iteration: number;
  readonly maxIterations: number;
}

/** Where an iteration starts: all that its outcome depends on, but for the LP solver. */
export interface Position {
  readonly formulation: Formulation;
  readonly options: Options;
  readonly run: RunContext;
  readonly iterate: Iterate;
  readonly memory: Memory;
}
