import type { Verdicts } from '../model/criteria.ts';
import type { RuleChoice } from '../model/define-model.ts';
import type { Lp, LpOptimum } from '../model/lp/lp.ts';
import type { Data, Labels, Values } from '../model/values.ts';
import type { SolveEffort, UnsolvedStatus } from './solvers/solver.ts';

export type Ending =
  'converged' | 'iteration-limit' | 'time-limit' | 'stalled' | 'infeasible' | 'unbounded' | 'failed';

export type StepName =
  | 'load'
  | 'initialise'
  | 'reestimate'
  | 'generate'
  | 'solve'
  | 'read'
  | 'postLp'
  | 'test'
  | 'adjust'
  | 'finalise';

/** The files that a model or a rule was read from. The log keeps each under its content hash. */
export interface Source {
  readonly format: 'module' | 'mps' | 'nl';
  readonly entry: string;
  /** Contents by path, relative to the entry's folder. */
  readonly files: { readonly [path: string]: string | Uint8Array };
  /** Where a module lived, for finding the packages that it imports. */
  readonly folder?: string;
}

export interface RuleSetting extends RuleChoice {
  /** Present for a rule from a user's own module. */
  readonly source?: Source;
}

export interface Settings {
  readonly rule: RuleSetting;
  readonly solver: string;
  /** The most passes through the loop. */
  readonly maxIterations: number;
  /** Replaces the tolerance of every criterion that `tolerances` does not name. */
  readonly tolerance?: number;
  readonly tolerances?: { readonly [criterion: string]: number };
  /** Seconds of work, counted from the start of the run or branch. */
  readonly timeLimit?: number;
  readonly seed: number;
  /** Which of several seeded starts this is. Start 0, the default, is the model's own. */
  readonly start?: number;
}

export interface ModelInfo {
  /** As the user gave it, such as `example:blend`. */
  readonly name: string;
  readonly kind: 'steps' | 'algebraic';
  /** Absent for a model that was passed to the library as an object. */
  readonly source?: Source;
}

/** New values by flat name, as `--set` gives them. */
export type Overrides = Data;

/** How far off the iterative variables are. Both have the shape of the iterative variables. */
export interface Aim {
  readonly residuals: Values;
  readonly targets?: Values;
}

interface Occurrence<Type extends string> {
  readonly type: Type;
  readonly iteration: number;
  /** What the step read: `data.price`, `previous.naphtha1`, `column.VN1R`, `row.LIMITGAS`. */
  readonly reads?: readonly string[];
}

export interface RunStarted extends Occurrence<'run.started'> {
  readonly model: ModelInfo;
  readonly settings: Settings;
  readonly versions: { readonly [software: string]: string };
  /** The fixed data as given, before overrides, as one text so that the log keeps it by content hash. */
  readonly input: string;
  /** The SHA-256 of each file that the data came from, by name. */
  readonly dataFiles: { readonly [name: string]: string };
  readonly set: { readonly data: Overrides; readonly iterative: Overrides };
}

export interface RunBranched extends Occurrence<'run.branched'> {
  /** Only the settings that differ. */
  readonly settings: Partial<Settings>;
  readonly set: RunStarted['set'];
  readonly versions: RunStarted['versions'];
  /** Why, in the words of whoever made the branch. */
  readonly reason?: string;
}

export interface DataLoaded extends Occurrence<'data.loaded'> {
  readonly values: Data;
  readonly labels: Labels;
}

export interface VariablesInitialised extends Occurrence<'variables.initialised'> {
  readonly values: Values;
}

export interface VariablesReestimated extends Occurrence<'variables.reestimated'> {
  readonly values: Values;
}

export interface LpGenerated extends Occurrence<'lp.generated'> {
  readonly matrix: Lp;
}

export interface LpSolved extends Occurrence<'lp.solved'>, SolveEffort {
  readonly optimum: LpOptimum;
}

export interface LpUnsolved extends Occurrence<'lp.unsolved'>, SolveEffort {
  readonly status: UnsolvedStatus;
  readonly message: string;
  /** The rule will change the LP and try again. Otherwise the run ends with `status`. */
  readonly recoverable: boolean;
}

export interface SolutionRead extends Occurrence<'solution.read'> {
  readonly values: Values;
}

export interface PostLpCalculated extends Occurrence<'postLp.calculated'> {
  readonly values: Values;
  /** The model's own objective, or else the LP's. */
  readonly objective: number;
  /** What the model's own objective read. Absent when the objective is the LP's. */
  readonly objectiveReads?: readonly string[];
}

export interface SolutionTested extends Occurrence<'solution.tested'> {
  readonly criteria: Verdicts;
  /** Every criterion passed, and no override is still waiting to take effect. */
  readonly passed: boolean;
  readonly aim?: Aim;
}

/** Opens the iteration that it names. */
export interface VariablesAdjusted extends Occurrence<'variables.adjusted'> {
  readonly values: Values;
  /** Why the rule moved as it did, in a few words. */
  readonly reason: string;
  /** All that the rule needs to remember. */
  readonly memory?: Data;
  /** For a rule that tries a step before it takes it. */
  readonly step?: 'accepted' | 'rejected';
}

export interface SolutionFinalised extends Occurrence<'solution.finalised'> {
  readonly values: Values;
  readonly message?: string;
  readonly report?: readonly string[];
}

export interface StepFailed extends Occurrence<'step.failed'> {
  readonly step: StepName;
  readonly message: string;
  /** The flat name and the value of a number that was not finite. */
  readonly variable?: string;
  readonly value?: number;
}

/** The loop gave up. */
export interface RunStopped extends Occurrence<'run.stopped'> {
  readonly status: Exclude<Ending, 'converged'>;
  readonly message: string;
}

export type RunEvent =
  | RunStarted
  | RunBranched
  | DataLoaded
  | VariablesInitialised
  | VariablesReestimated
  | LpGenerated
  | LpSolved
  | LpUnsolved
  | SolutionRead
  | PostLpCalculated
  | SolutionTested
  | VariablesAdjusted
  | SolutionFinalised
  | StepFailed
  | RunStopped;

/** What a step returns: an event less the fields that the loop fills in. */
export type Payload<Event extends RunEvent> = Omit<Event, 'type' | 'iteration'>;
