import type { Status } from '../../machine/summary.ts';
import type { Spending } from '../budget.ts';

export type FindingKind =
  | 'cycle'
  | 'oscillation'
  | 'divergence'
  | 'creep'
  | 'early-stop'
  | 'forced-stop'
  | 'overshoot'
  | 'basis-flip'
  | 'infeasible'
  | 'unbounded'
  | 'evaluation'
  | 'zero-gradient'
  | 'scaling';

/** Where to look. Each list has the most telling name first, and holds at most 100. */
export interface Evidence {
  /** The first and last iteration that show the fault. */
  readonly from: number;
  readonly to: number;
  /** Flat names of the model's variables, such as `price[coal]`. */
  readonly variables: readonly string[];
  /** Names in the LP of iteration `to`. */
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** The figures in the message, such as `period` or `rate`. */
  readonly numbers: { readonly [name: string]: number };
}

/** Options for `branch`. They never loosen the model's test or change its data. */
export interface RemedyOptions {
  readonly at: number;
  readonly rule?: string;
  readonly solver?: string;
  /** Iterative variables only. */
  readonly set?: { readonly [variable: string]: number };
  /** Always tighter than the run's own. */
  readonly tolerances?: { readonly [criterion: string]: number };
  readonly maxIterations?: number;
}

/** A branch that may mend a fault. */
export interface Remedy {
  /** Such as "Go half of the way to the target". */
  readonly description: string;
  readonly options: RemedyOptions;
  /** The same branch, as a command to paste. */
  readonly command: string;
}

/** A remedy before its command is written. */
export type Suggestion = Omit<Remedy, 'command'>;

export interface Finding {
  readonly kind: FindingKind;
  /** Where the trouble began. */
  readonly iteration: number;
  /** What is wrong, with the numbers. */
  readonly message: string;
  /** What to do about it. */
  readonly remedy: string;
  /** Branches to try, best first. Empty when only a change to the model can help. */
  readonly branches: readonly Remedy[];
  readonly evidence: Evidence;
}

export interface Diagnosis {
  readonly run: string;
  readonly status: Status;
  /** The likely root cause comes first. A healthy run has none. */
  readonly findings: readonly Finding[];
}

/** A remedy that was run as a branch. */
export interface Attempt {
  /** The fault that it was meant to mend. */
  readonly kind: FindingKind;
  readonly remedy: Remedy;
  /** The branch. */
  readonly run: string;
  readonly status: Status;
  /** Passes through the loop, with those shared with the parent. */
  readonly iterations: number;
  readonly objective: number | null;
  /** The faults that the branch has in its turn. */
  readonly faults: readonly FindingKind[];
  /** It converged, and the fault is gone. */
  readonly mended: boolean;
}

export interface Repair extends Diagnosis, Spending {
  /** The remedies that the budget did not reach. */
  readonly untried: readonly Remedy[];
  /** In the order that they were tried. */
  readonly attempts: readonly Attempt[];
  /** The branch that mended the run, if any did. */
  readonly fixed: string | null;
  /** Whether it was stopped with remedies still to try. */
  readonly interrupted: boolean;
}
