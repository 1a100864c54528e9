import { setup, transition } from 'xstate';
import type { RunEvent } from './events.ts';
import type { Phase } from './state.ts';

/** All that the chart sees of an event. */
export interface Signal {
  readonly type: RunEvent['type'];
  readonly skipsLp?: boolean;
  readonly passed?: boolean;
  readonly recoverable?: boolean;
  readonly forTheRecord?: boolean;
  readonly retake?: boolean;
}

const mayEnd = { 'step.failed': 'ended', 'run.stopped': 'ended' } as const;

/** Another revision may take a half-done iteration again from its start. */
const stayOrRetake = (target: Phase) => [{ guard: 'retake', target: 'reestimate' }, { target }] as const;

/** Wherever a run can stand, it can end, or be resumed by other software. */
const betweenPasses = (phase: Phase) => ({ ...mayEnd, 'run.resumed': phase });
const midPass = (phase: Phase) => ({ ...mayEnd, 'run.resumed': stayOrRetake(phase) });

/** Figure 2.2 of the paper, and the only authority on what may come next. A state is the step to take. */
export const chart = setup({
  types: { events: {} as Signal },
  guards: {
    skipsLp: ({ event }) => event.skipsLp === true,
    passed: ({ event }) => event.passed === true,
    recoverable: ({ event }) => event.recoverable === true,
    forTheRecord: ({ event }) => event.forTheRecord === true,
    retake: ({ event }) => event.retake === true,
  },
}).createMachine({
  id: 'loop',
  initial: 'start',
  states: {
    start: { on: { 'run.started': 'load' } },
    load: { on: { 'data.loaded': 'initialise', ...betweenPasses('load') } },
    initialise: {
      on: {
        'model.presolved': 'initialise',
        'variables.initialised': 'reestimate',
        'run.branched': 'initialise',
        ...betweenPasses('initialise'),
      },
    },
    reestimate: {
      on: {
        'model.presolved': 'reestimate',
        'variables.reestimated': [{ guard: 'skipsLp', target: 'postLp' }, { target: 'generate' }],
        'run.branched': 'reestimate',
        ...betweenPasses('reestimate'),
      },
    },
    generate: { on: { 'lp.generated': 'solve', ...midPass('generate') } },
    solve: {
      on: {
        'lp.solved': 'read',
        'lp.unsolved': [
          { guard: 'forTheRecord', target: 'postLp' },
          { guard: 'recoverable', target: 'adjust' },
          { target: 'ended' },
        ],
        ...midPass('solve'),
      },
    },
    read: { on: { 'solution.read': 'postLp', ...midPass('read') } },
    postLp: { on: { 'postLp.calculated': 'test', ...midPass('postLp') } },
    test: {
      on: {
        'solution.tested': [{ guard: 'passed', target: 'finalise' }, { target: 'adjust' }],
        'run.branched': stayOrRetake('test'),
        ...midPass('test'),
      },
    },
    adjust: { on: { 'variables.adjusted': 'reestimate', ...midPass('adjust') } },
    finalise: { on: { 'solution.finalised': 'ended', ...midPass('finalise') } },
    ended: { type: 'final' },
  },
});

// The chart has no context, so each answer holds for good.
const answers = new Map<string, Phase | undefined>();

/** Where an event leads, or undefined if the chart forbids it here. */
export function nextPhase(
  phase: Phase,
  { type, skipsLp, passed, recoverable, forTheRecord, retake }: Signal,
): Phase | undefined {
  const signal = {
    type,
    skipsLp: skipsLp === true,
    passed: passed === true,
    recoverable: recoverable === true,
    forTheRecord: forTheRecord === true,
    retake: retake === true,
  };
  const question = `${phase} ${type} ${signal.skipsLp} ${signal.passed} ${signal.recoverable} ${signal.forTheRecord} ${signal.retake}`;
  if (!answers.has(question)) {
    const snapshot = chart.resolveState({ value: phase });
    const allowed = phase !== 'ended' && snapshot.can(signal);
    answers.set(question, allowed ? (transition(chart, snapshot, signal)[0].value as Phase) : undefined);
  }
  return answers.get(question);
}
