import { setup, transition } from 'xstate';
import type { RunEvent } from './events.ts';
import type { Phase } from './state.ts';

/** All that the chart sees of an event. */
export interface Signal {
  readonly type: RunEvent['type'];
  readonly passed?: boolean;
  readonly recoverable?: boolean;
}

const mayEnd = { 'step.failed': 'ended', 'run.stopped': 'ended' } as const;

/** Figure 2.2 of the paper, and the only authority on what may come next. A state is the step to take. */
export const chart = setup({
  types: { events: {} as Signal },
  guards: {
    passed: ({ event }) => event.passed === true,
    recoverable: ({ event }) => event.recoverable === true,
  },
}).createMachine({
  id: 'loop',
  initial: 'start',
  states: {
    start: { on: { 'run.started': 'load' } },
    load: { on: { 'data.loaded': 'initialise', ...mayEnd } },
    initialise: { on: { 'variables.initialised': 'reestimate', 'run.branched': 'initialise', ...mayEnd } },
    reestimate: { on: { 'variables.reestimated': 'generate', 'run.branched': 'reestimate', ...mayEnd } },
    generate: { on: { 'lp.generated': 'solve', ...mayEnd } },
    solve: {
      on: {
        'lp.solved': 'read',
        'lp.unsolved': [{ guard: 'recoverable', target: 'adjust' }, { target: 'ended' }],
        ...mayEnd,
      },
    },
    read: { on: { 'solution.read': 'postLp', ...mayEnd } },
    postLp: { on: { 'postLp.calculated': 'test', ...mayEnd } },
    test: {
      on: {
        'solution.tested': [{ guard: 'passed', target: 'finalise' }, { target: 'adjust' }],
        'run.branched': 'test',
        ...mayEnd,
      },
    },
    adjust: { on: { 'variables.adjusted': 'reestimate', ...mayEnd } },
    finalise: { on: { 'solution.finalised': 'ended', ...mayEnd } },
    ended: { type: 'final' },
  },
});

// The chart has no context, so each answer holds for good.
const answers = new Map<string, Phase | undefined>();

/** Where an event leads, or undefined if the chart forbids it here. */
export function nextPhase(phase: Phase, { type, passed, recoverable }: Signal): Phase | undefined {
  const signal = { type, passed: passed === true, recoverable: recoverable === true };
  const question = `${phase} ${type} ${signal.passed} ${signal.recoverable}`;
  if (!answers.has(question)) {
    const snapshot = chart.resolveState({ value: phase });
    const allowed = phase !== 'ended' && snapshot.can(signal);
    answers.set(question, allowed ? (transition(chart, snapshot, signal)[0].value as Phase) : undefined);
  }
  return answers.get(question);
}
