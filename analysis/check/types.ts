import type { Status } from '../../machine/summary.ts';
import type { Previous } from '../../model/define-model.ts';
import type { Model } from '../../operations/loading/models.ts';
import type { RunOptions, SettingOptions, StoredOptions } from '../../operations/options.ts';
import type { BudgetOptions, Spending } from '../budget.ts';
import type { Finding } from '../diagnose/finding.ts';

/** A model as `run` takes it, or a stored run, which lends its model, data and latest settings. */
export type Subject = string | Model | { readonly run: string };

/** With a step, only `low`, `low + step` and so on are tried. */
export type Range = readonly [low: number, high: number, step?: number];

/** A number that can be varied. */
export interface Quantity {
  /** A flat name such as `cracked` or `price[coal]`, or `rule.NAME` for a parameter of the rule. */
  readonly name: string;
  readonly kind: 'start' | 'data' | 'rule';
  /** Its value when it is not varied. Null for a parameter that the rule chooses itself. */
  readonly own: number | null;
  readonly range: Range;
  /** Whether the model's `vary` names it. */
  readonly declared: boolean;
}

/** Values by the names of quantities. */
export type Case = { readonly [quantity: string]: number };

/** A function of every variable by name, or a formula such as `'octane <= 90'`. */
export type Invariant = string | ((values: Previous) => boolean);

/** What all the cases have in common. */
export interface CaseOptions
  extends Omit<SettingOptions, 'name'>,
    Pick<RunOptions, 'data' | 'signal'>,
    StoredOptions {
  /** @internal */
  readonly onInterrupt?: () => void;
}

export interface Properties {
  /** Each case must converge in this many iterations. Default: the iteration limit. */
  readonly within?: number;
  /** Each case must reach the answer, or just the objective, that its data give from the model's own start. */
  readonly sameAnswer?: boolean | 'objective';
  /** Answers that differ by no more than this, relative to their size, are the same. Default 1e-4. */
  readonly sameWithin?: number;
  /** What must hold at every iteration, besides the model's own `invariants`. */
  readonly invariants?: { readonly [name: string]: Invariant };
}

export interface Violation {
  readonly property: 'converges' | 'same-answer' | 'invariant';
  readonly message: string;
  /** Where to look in the case's run. */
  readonly iteration: number;
}

export interface CheckOptions extends CaseOptions, Properties, BudgetOptions {
  /** Replaces the model's `vary`. `true` takes the model's range, or else the one that `quantities` suggests. */
  readonly vary?: { readonly [quantity: string]: Range | true };
  /** How many cases to draw. Default 100. */
  readonly cases?: number;
  /** What to call the counterexample's run. */
  readonly name?: string;
  /** Called after each case. `shrinks` stays 0 until a case has failed. */
  readonly onCase?: (progress: { cases: number; total: number; shrinks: number }) => void;
}

export interface Counterexample extends Violation {
  /** Every varied quantity, after shrinking. */
  readonly values: Case;
  /** The quantities whose own values would not do. */
  readonly changed: readonly string[];
  /** The case that failed first. */
  readonly original: Case;
  /** How many simpler cases were tried. */
  readonly shrinks: number;
  /** For `same-answer`: the stored run that it disagrees with. */
  readonly reference: string | null;
  readonly findings: readonly Finding[];
  /** The command that opens the run. */
  readonly command: string;
}

export interface CheckResult extends Spending {
  /** Every case was tried, and passed. */
  readonly ok: boolean;
  readonly interrupted: boolean;
  /** The stored counterexample. */
  readonly run: string | null;
  readonly seed: number;
  /** The distinct cases that were finished, up to the first that failed. */
  readonly cases: number;
  readonly varied: readonly Quantity[];
  /** What was required, in words. */
  readonly properties: readonly string[];
  /** Over the cases that passed. Null if none did. */
  readonly iterations: { readonly least: number; readonly median: number; readonly most: number } | null;
  readonly counterexample: Counterexample | null;
}

export interface MapAxis {
  readonly name: string;
  /** Default: the model's range, or else the one that `quantities` suggests. */
  readonly range?: Range;
}

export interface MapOptions extends CaseOptions, Properties, BudgetOptions {
  readonly x: MapAxis;
  readonly y: MapAxis;
  /** The most values along each axis, from 2 to 101. Default 11. */
  readonly size?: number;
  /** Called after each case, so that a map can be drawn as it grows. */
  readonly onCell?: (cell: MapCell, done: number, total: number) => void;
}

export interface MapCell {
  /** Positions in the map's `x.values` and `y.values`. */
  readonly column: number;
  readonly row: number;
  /** What `runCase` takes. */
  readonly values: Case;
  readonly status: Status;
  readonly iterations: number;
  readonly objective: number | null;
  /** Cells with one number reached one answer. They count from 1. Null unless it converged. */
  readonly answer: number | null;
  readonly violation: Violation | null;
}

export interface OutcomeMap extends Spending {
  readonly x: Quantity & { readonly values: readonly number[] };
  readonly y: Quantity & { readonly values: readonly number[] };
  /** Row by row. Some are missing if the map was interrupted, as it is when its passes run out. */
  readonly cells: readonly MapCell[];
  readonly interrupted: boolean;
}
