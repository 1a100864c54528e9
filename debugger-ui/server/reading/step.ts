import { stepView } from '../../../machine/slp/step-view.ts';
import type { RunState } from '../../../machine/state.ts';
import type { RequestOf, StepBound, StepRow, StepSummary, Table } from '../../protocol/index.ts';
import { memo } from './memo.ts';
import { NO_ROWS, windowOn } from './window.ts';

const MOST_NAMES = 100;

const viewOf = memo(stepView);

export function stepSummary(state: RunState): StepSummary | null {
  const view = viewOf(state);
  if (!view) return null;
  const { penalty, objectiveScale, stepBounds, slacks, zeroGradient } = view;
  return {
    penalty,
    objectiveScale,
    predictedReduction: view.predictedReduction ?? null,
    actualReduction: view.actualReduction ?? null,
    stepBounds: stepBounds.length,
    binding: stepBounds.filter(({ binding }) => binding).length,
    rows: state.labels.predicted.names.length,
    slacksInUse: slacks.filter(({ value = 0 }) => value > 0).length,
    zeroGradient: {
      rows: zeroGradient.rows.slice(0, MOST_NAMES),
      variables: zeroGradient.variables.slice(0, MOST_NAMES),
    },
  };
}

export function stepBoundTable(state: RunState, query: RequestOf<'GET /api/step/bounds'>): Table<StepBound> {
  const bounds = viewOf(state)?.stepBounds;
  if (!bounds) return NO_ROWS;
  return windowOn(
    {
      names: state.labels.stepBound.names,
      keys: {
        value: (i) => bounds[i].value,
        bound: (i) => bounds[i].bound,
        move: (i) => Math.abs((bounds[i].lpValue ?? Number.NaN) - bounds[i].value),
      },
      keep: query.binding ? (i) => bounds[i].binding !== undefined : undefined,
      row: (i): StepBound => {
        const { name, value, bound, lpValue = null, binding = null } = bounds[i];
        return { name, value, bound, lpValue, binding, series: `iterative:${name}` };
      },
    },
    query,
  );
}

export function stepRowTable(state: RunState, query: RequestOf<'GET /api/step/rows'>): Table<StepRow> {
  const view = viewOf(state);
  if (!view || view.rows.length === 0) return NO_ROWS;
  const { rows } = view;
  const slacks = new Map<string, number>();
  for (const { row, value } of view.slacks) if (value) slacks.set(row, (slacks.get(row) ?? 0) + value);
  const slack = (i: number) => slacks.get(rows[i].name) ?? 0;
  return windowOn(
    {
      names: state.labels.predicted.names,
      keys: {
        predicted: (i) => rows[i].predicted,
        actual: (i) => rows[i].actual ?? Number.NaN,
        error: (i) => Math.abs((rows[i].actual ?? Number.NaN) - rows[i].predicted),
        slack,
      },
      row: (i): StepRow => {
        const { name, predicted, actual = null } = rows[i];
        return {
          name,
          predicted,
          actual,
          error: actual === null ? null : actual - predicted,
          slack: slack(i),
        };
      },
    },
    query,
  );
}
