import { produce } from 'immer';
import { withOverrides } from '../model/overrides.ts';
import type { Data } from '../model/values.ts';
import { nextPhase } from './chart.ts';
import type { RunBranched, RunEvent, RunStarted, VariablesAdjusted } from './events.ts';
import type { RunState } from './state.ts';

type Draft = { -readonly [Field in keyof RunState]: RunState[Field] };

const NONE = Object.freeze({});
const TRAIL_LENGTH = 6;

/** An event that the chart does not allow where it stands. */
export class ForbiddenEvent extends Error {
  override readonly name = 'ForbiddenEvent';
}

const isEmpty = (data: Data): boolean => Object.keys(data).length === 0;

function pendingOf(data: Data = NONE, iterative: Data = NONE): RunState['pending'] {
  return isEmpty(data) && isEmpty(iterative) ? undefined : { data, iterative };
}

function begin({ model, settings, input, set }: RunStarted): RunState {
  return {
    phase: 'start',
    index: -1,
    iteration: 0,
    model,
    settings,
    input,
    pending: pendingOf(set.data, set.iterative),
    data: NONE,
    labels: NONE,
    iterative: NONE,
    reestimated: NONE,
    lp: NONE,
    postLp: NONE,
    final: NONE,
    trail: [],
    iterations: 0,
    lpSolves: 0,
    pivots: 0,
  };
}

/** What a rule has learned does not hold for other data. */
function changeData(draft: Draft, state: RunState, overrides: Data): void {
  if (isEmpty(overrides)) return;
  draft.data = withOverrides(state.data, overrides, state.labels);
  draft.memory = undefined;
  draft.trail = [];
}

function branch(draft: Draft, state: RunState, { settings, set }: RunBranched): void {
  draft.settings = { ...state.settings, ...settings };
  if (settings.rule) draft.memory = undefined;
  const data = { ...state.pending?.data, ...set.data };
  const iterative = { ...state.pending?.iterative, ...set.iterative };
  // Midway through an iteration, new values wait for the next, so that each pass agrees with itself.
  if (state.phase === 'test') {
    draft.pending = pendingOf(data, iterative);
    return;
  }
  changeData(draft, state, data);
  if (state.phase === 'initialise') draft.pending = pendingOf(NONE, iterative);
  else draft.iterative = withOverrides(state.iterative, iterative, state.labels);
}

/** The log drops a key that is undefined. Left in, it would hold its place and reorder a later event's text. */
function asLogged(memory: Data): Data {
  const defined = Object.entries(memory).filter(([, item]) => item !== undefined);
  return defined.length < Object.keys(memory).length ? Object.fromEntries(defined) : memory;
}

function openIteration(
  draft: Draft,
  state: RunState,
  { values, reason, step, memory }: VariablesAdjusted,
): void {
  const { iterative, reestimated, lp, postLp, aim } = state;
  draft.previous = { iterative, reestimated, lp, postLp };
  if (aim) draft.trail = [...state.trail.slice(1 - TRAIL_LENGTH), { ...aim, iterative }];
  draft.iterative = values;
  draft.adjustment = { reason, step };
  draft.memory = memory && asLogged(memory);
  draft.reestimated = draft.lp = draft.postLp = NONE;
  draft.matrix = draft.optimum = draft.unsolved = draft.criteria = draft.aim = draft.pending = undefined;
  changeData(draft, state, state.pending?.data ?? NONE);
}

function apply(draft: Draft, state: RunState, event: RunEvent): void {
  switch (event.type) {
    case 'run.branched':
      branch(draft, state, event);
      break;
    case 'data.loaded':
      draft.data = event.values;
      draft.labels = event.labels;
      draft.input = undefined;
      draft.pending = pendingOf(NONE, state.pending?.iterative);
      break;
    case 'variables.initialised':
      draft.iterative = event.values;
      draft.pending = undefined;
      break;
    case 'variables.reestimated':
      draft.reestimated = event.values;
      draft.iterations = event.iteration + 1;
      break;
    case 'lp.generated':
      // Frozen here, so that Immer does not walk through every name.
      draft.matrix = Object.freeze(event.matrix);
      break;
    case 'lp.solved': {
      const { columnNames, rowNames } = state.matrix as NonNullable<RunState['matrix']>;
      const { basis } = event.optimum;
      draft.optimum = event.optimum;
      if (basis) draft.warmStart = Object.freeze({ columnNames, rowNames, basis });
      break;
    }
    case 'lp.unsolved':
      draft.unsolved = { status: event.status, message: event.message };
      if (!event.recoverable) draft.ending = { status: event.status, message: event.message };
      break;
    case 'solution.read':
      draft.lp = event.values;
      break;
    case 'postLp.calculated':
      draft.postLp = event.values;
      draft.objective = event.objective;
      break;
    case 'solution.tested':
      draft.criteria = event.criteria;
      draft.aim = event.aim;
      break;
    case 'variables.adjusted':
      openIteration(draft, state, event);
      break;
    case 'solution.finalised':
      draft.final = event.values;
      draft.report = event.report;
      draft.ending = { status: 'converged', message: event.message };
      break;
    case 'step.failed':
      draft.ending = { status: 'failed', message: event.message };
      break;
    case 'run.stopped':
      draft.ending = { status: event.status, message: event.message };
      break;
  }
}

/** The state after an event. It is pure, and the only way that a state is ever made. */
export function evolve(before: RunState | undefined, event: RunEvent): RunState {
  const from = before?.phase ?? 'start';
  const phase = nextPhase(from, event);
  if (!phase) throw new ForbiddenEvent(`The chart does not allow ${event.type} in the state "${from}".`);
  const state = before ?? begin(event as RunStarted);
  const iteration = state.iteration + (event.type === 'variables.adjusted' ? 1 : 0);
  if (event.iteration !== iteration) {
    throw new ForbiddenEvent(`${event.type} says iteration ${event.iteration}, where ${iteration} is due.`);
  }
  return produce(state, (draft: Draft) => {
    draft.phase = phase;
    draft.index = state.index + 1;
    draft.iteration = iteration;
    if (event.type === 'lp.solved' || event.type === 'lp.unsolved') {
      draft.lpSolves = state.lpSolves + 1;
      draft.pivots = state.pivots + (event.pivots ?? 0);
    }
    apply(draft, state, event);
  });
}
