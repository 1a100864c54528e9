import { answerState } from '../../machine/incumbent.ts';
import type { RunState } from '../../machine/state.ts';
import type { Status } from '../../machine/summary.ts';
import type { Answer } from '../../model/nl/sol.ts';
import { counted, formatNumber } from '../../model/numbers.ts';
import { commandText } from '../../operations/command-text.ts';
import type { Log } from '../../operations/log.ts';
import type { Optimum } from '../../operations/multistart.ts';
import { VERSION } from '../../operations/package-files.ts';
import type { RunResult } from '../../operations/result.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { nextStep } from '../result-text.ts';

export type Outcome = RunResult & { readonly optima?: readonly Optimum[] };

/** AMPL's result code for each status, and the words that its users know it by. */
const ENDINGS: { readonly [status in Status]: readonly [code: number, words: string] } = {
  converged: [0, 'solved'],
  infeasible: [200, 'infeasible'],
  unbounded: [300, 'unbounded'],
  'iteration-limit': [400, 'iteration limit'],
  'time-limit': [400, 'time limit'],
  paused: [400, 'interrupted'],
  interrupted: [400, 'interrupted'],
  running: [500, 'unfinished'],
  stalled: [500, 'stalled'],
  failed: [500, 'failure'],
};
/** Any code from 200 to 299 means infeasible. 200 itself is kept for a proof. */
const LOCALLY_INFEASIBLE = [201, 'locally infeasible'] as const;
const SHOWN_OPTIMA = 5;

const shown = (number: number): string => formatNumber(number, 10);

function describeOptima(optima: readonly Optimum[]): string {
  if (optima.length === 0) return 'No start converged.';
  const listed = optima
    .slice(0, SHOWN_OPTIMA)
    .map(({ objective, runs }) => `${shown(objective)} (${counted(runs.length, 'start')})`);
  const others = optima.length > SHOWN_OPTIMA ? `, and ${optima.length - SHOWN_OPTIMA} more` : '';
  return `Optima found: ${listed.join(', ')}${others}.`;
}

function describeRecord(log: Log, outcome: Outcome): string[] {
  if (log.path === IN_MEMORY) return ['This run was not recorded.'];
  return [
    `Recorded as run ${outcome.run}. To open it: ${commandText(log, 'debug')}`,
    nextStep(log, outcome) ?? '',
  ];
}

/** A run that has not converged gives its best feasible point, or else its last, and no duals. */
export function answerOf(log: Log, outcome: Outcome, state: RunState): Answer {
  const { final, iterative } = answerState(state);
  const { status, objective, iterations, lpSolves, message, optima } = outcome;
  const [code, words] =
    state.ending?.conflict?.evidence === 'stationary point' ? LOCALLY_INFEASIBLE : ENDINGS[status];
  const value =
    (status === 'converged' || state.incumbent) && objective !== null
      ? `; objective ${shown(objective)}`
      : '';
  return {
    code,
    message: [
      `Relinear ${VERSION}: ${words}${value}`,
      `It took ${counted(iterations, 'iteration')}, ${counted(lpSolves, 'LP')}.`,
      message ?? '',
      optima ? describeOptima(optima) : '',
      ...describeRecord(log, outcome),
    ].filter((line) => line !== ''),
    values: (final.solution ?? iterative.x) as Float64Array | undefined,
    duals: final.dual as Float64Array | undefined,
  };
}
