import { judge, near, type Verdicts } from '../../model/criteria.ts';
import type { StepModel } from '../../model/define-model.ts';
import { unknownName } from '../../model/errors.ts';
import { clamp } from '../../model/numbers.ts';
import { flatten, identical, unflatten, type Values } from '../../model/values.ts';
import { decode, encode } from '../../store/codec.ts';
import type { Aim, Payload, RunStopped, VariablesAdjusted } from '../events.ts';
import type { Observation, StepRule } from '../rules/rule.ts';
import type { RunState } from '../state.ts';
import { findVariable, variableNames } from '../variables.ts';
import { checkFinite } from './checked-values.ts';
import { ReadTracker } from './context.ts';

function observation({ iterative, residuals, targets }: Aim & { iterative: Values }): Observation {
  return {
    point: flatten(iterative).numbers,
    residual: flatten(residuals).numbers,
    target: targets && flatten(targets).numbers,
  };
}

export function boundsOf(
  { steps }: StepModel,
  state: RunState,
  names: readonly string[],
  tracker: ReadTracker,
): [Float64Array, Float64Array] {
  const lower = new Float64Array(names.length).fill(-Infinity);
  const upper = new Float64Array(names.length).fill(Infinity);
  const bounds = steps.bounds?.(tracker.context(state, ['data'])) ?? {};
  // Shortest first, so that an element's own bounds replace those of its variable.
  for (const name of Object.keys(bounds).sort((a, b) => a.length - b.length)) {
    const [low, high] = Array.isArray(bounds[name]) ? bounds[name] : [];
    if (typeof low !== 'number' || typeof high !== 'number' || !(low <= high)) {
      throw new Error(`the bounds of ${name} must be [lower, upper], with lower no more than upper.`);
    }
    let found = false;
    for (let i = 0; i < names.length; i++) {
      if (!names[i].startsWith(name) || (names[i].length > name.length && names[i][name.length] !== '['))
        continue;
      [lower[i], upper[i], found] = [low, high, true];
    }
    if (!found) throw new Error(`In "bounds": ${unknownName('iterative variable', name, names)}`);
  }
  return [lower, upper];
}

/** A failing criterion for a point outside its bounds, as a start, an override or new data can leave it. */
export function boundsVerdict(model: StepModel, state: RunState): Verdicts {
  if (!model.steps.bounds) return {};
  const { names, numbers } = flatten(state.iterative);
  const [lower, upper] = boundsOf(model, state, names, new ReadTracker());
  const outside = numbers.findIndex((value, i) => value < lower[i] || value > upper[i]);
  if (outside < 0) return {};
  const bound = clamp(numbers[outside], lower[outside], upper[outside]);
  return { withinBounds: { ...judge('bounds', near(numbers[outside], bound), 0), worst: names[outside] } };
}

/** The same pass twice means that every later one would be the same as well. */
function repeatsLastPass({ previous, iterative, reestimated, lp, postLp }: RunState): boolean {
  return identical(previous, { iterative, reestimated, lp, postLp });
}

/** Asks a rule for its move, and holds the move inside the bounds. */
export function moveBy(
  rule: StepRule,
  model: StepModel,
  state: RunState,
): Payload<VariablesAdjusted> | Payload<RunStopped> {
  const { iterative, aim, iteration } = state;
  const { names, numbers: point } = flatten(iterative);
  if (!aim || names.length === 0) {
    if (!repeatsLastPass(state)) return { values: iterative, reason: 'there is nothing to adjust' };
    return { status: 'stalled', message: 'The test fails, nothing changes, and there is nothing to adjust.' };
  }
  const tracker = new ReadTracker();
  const [lower, upper] = boundsOf(model, state, names, tracker);
  const reads = new Set(tracker.reads);
  const move = rule.move({
    ...observation({ ...aim, iterative }),
    parameters: state.settings.rule.parameters as never,
    memory: structuredClone(state.memory),
    iteration,
    names,
    lower: lower.slice(),
    upper: upper.slice(),
    get history() {
      return state.trail.map(observation);
    },
    valueOf: (name) => {
      const found = findVariable(state, name);
      if (typeof found?.value !== 'number')
        throw new Error(unknownName('number named', name, variableNames(state)));
      reads.add(`${found.kind}.${found.name}`);
      return found.value;
    },
  });
  if (move && 'stalled' in move)
    return { status: 'stalled', message: `The rule ${rule.name} gave up: ${move.stalled}` };
  if (move?.point?.length !== names.length || typeof move.reason !== 'string') {
    throw new Error(
      `the rule ${rule.name} must return a "reason", and a "point" of ${names.length} numbers.`,
    );
  }
  const next = point.map((_, i) => {
    checkFinite(names[i], move.point[i]);
    // Not `clamp`: a move to -0 at a lower bound of 0 is recorded as 0.
    return Math.min(upper[i], Math.max(lower[i], move.point[i]));
  });
  const held = names.filter((_, i) => next[i] !== move.point[i]);
  const note =
    held.length === 0 ? '' : `; ${held.length === 1 ? held[0] : `${held.length} variables`} held at a bound`;
  if (identical(next, point) && repeatsLastPass(state)) {
    return {
      status: 'stalled',
      message: `The test fails, and the rule ${rule.name} no longer moves anything${note}.`,
    };
  }
  return {
    values: unflatten(iterative, next),
    reason: move.reason + note,
    // As the log will give it back, so that a resumed run remembers exactly what this one does.
    memory: move.memory && decode(encode(move.memory)),
    reads: reads.size > 0 ? [...reads] : undefined,
  };
}
