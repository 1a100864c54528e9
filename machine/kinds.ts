import { InputError } from '../model/errors.ts';
import type { Values } from '../model/values.ts';
import { externalKind } from './external/kind.ts';
import type { KindName } from './kind-names.ts';
import type { ModelKind, Runner } from './model-kind.ts';
import { algebraicKind } from './slp/kind.ts';
import type { RunState, VariableKind } from './state.ts';
import { stepKind } from './steps/kind.ts';
import { traceKind } from './trace/kind.ts';

const KINDS: Record<KindName, ModelKind> = {
  steps: stepKind,
  algebraic: algebraicKind,
  external: externalKind,
  trace: traceKind,
};

interface Kinded {
  readonly kind: KindName;
}

/** Of a model, of what the log records about it, or of a run's summary. */
export const kindOf = ({ kind }: Kinded): ModelKind => KINDS[kind];

/** The LP is then the rule's own, and so is every step that makes or reads it. Otherwise the rule only adjusts. */
export const ruleTakesEveryStep = (model: Kinded): boolean => kindOf(model).linearisation !== undefined;

export function isRunnable(kind: unknown): boolean {
  return typeof kind === 'string' && KINDS[kind as KindName]?.runner !== undefined;
}

export function checkRunnable(run: string, model: Kinded): void {
  if (isRunnable(model.kind)) return;
  throw new InputError(
    `The run "${run}" is ${kindOf(model).wording.form}, so the log holds no model to run. It can be plotted, ` +
      'diagnosed and compared. To take its steps, give the loop itself to "relinear run".',
  );
}

export function runnerOf<Model extends Kinded>(model: Model): Runner<Model> {
  return kindOf(model).runner as Runner<Model>;
}

/** The part of the answer on which two right runs agree, by kind of variable. */
export function primalAnswer(state: RunState): [VariableKind, Values][] {
  const { answer, multipliers } = kindOf(state.model);
  return answer(state).map((kind) => {
    const entries = Object.entries(state[kind]).filter(([name]) => !multipliers.includes(name));
    return [kind, Object.fromEntries(entries) as Values];
  });
}
