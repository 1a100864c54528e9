import type { StepModel } from '../../model/define-model.ts';
import { flatten } from '../../model/values.ts';
import { type Layout, layOut } from '../iterative/bounds.ts';
import type { RunState } from '../state.ts';
import { ReadTracker } from './context.ts';

/** With the data that the model's bounds read. */
export function layoutOf({ steps }: StepModel, state: RunState): Layout & { readonly reads?: string[] } {
  const tracker = new ReadTracker();
  const bounds = steps.bounds?.(tracker.context(state, ['data'])) ?? {};
  return { ...layOut(flatten(state.iterative).names, bounds), reads: tracker.reads };
}
