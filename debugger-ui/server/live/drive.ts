import { History } from '../../../machine/history.ts';
import type { Session, StopWhen } from '../../../machine/session.ts';
import { startBranch } from '../../../operations/branch.ts';
import type { BranchOptions, RunOptions } from '../../../operations/options.ts';
import { resumeRun } from '../../../operations/resume.ts';
import { startRun } from '../../../operations/start.ts';
import type { Breakpoint } from '../../protocol/index.ts';
import { knownState } from '../reading/conditions.ts';
import { Places } from '../reading/places.ts';
import { type Halt, watcher } from './breakpoints.ts';
import type { Bench } from './messages.ts';

export type Opening =
  | { readonly start: string; readonly options: RunOptions }
  | { readonly branch: string; readonly options: BranchOptions }
  | { readonly caseOf: string; readonly values: Readonly<Record<string, number>> }
  | { readonly resume: string };

export interface Trip {
  readonly opening: Opening;
  readonly go: 'pause' | 'step' | 'iterate' | 'continue';
  readonly breakpoints: readonly Breakpoint[];
}

const ARRIVED: Readonly<Record<Trip['go'], StopWhen>> = {
  pause: () => true,
  step: () => true,
  iterate: ({ phase }) => phase === 'adjust' || phase === 'finalise',
  continue: () => false,
};

async function open({ log, trust, controls }: Bench, opening: Opening): Promise<Session> {
  if ('start' in opening) return startRun(log, opening.start, { ...opening.options, ...controls });
  if ('branch' in opening)
    return startBranch(log, opening.branch, { ...opening.options, trust, ...controls });
  if ('resume' in opening) return resumeRun(log, opening.resume, { trust, ...controls });
  const { templateOf } = await import('../../../analysis/check/template.ts');
  const { openCase } = await import('../../../analysis/check/run-case.ts');
  const template = await templateOf(log, { run: opening.caseOf }, { trust, ...controls });
  return openCase(log, template, opening.values, controls);
}

/** Takes a run as far as it was asked to go, and gives it up, so that a paused run needs no worker. */
export async function drive(bench: Bench, { opening, go, breakpoints }: Trip): Promise<Halt> {
  const { log, orders } = bench;
  const session = await open(bench, opening);
  let halt: Halt | undefined;
  try {
    const history = History.of(log, session.run);
    const { name, id, created } = history.run;
    bench.tell({ opened: { name, id, created } });
    // A branch begins just before a test, so its parent may know names that it has yet to show.
    const known = knownState(
      new Places(log),
      'branch' in opening ? History.of(log, opening.branch) : history,
    );
    let watch = watcher(breakpoints, known);
    const stopWhen: StopWhen = (state, event) => {
      for (const order of orders.splice(0)) {
        if ('pause' in order) go = 'pause';
        else watch = watcher(order.breakpoints, known);
      }
      halt = watch(state, event);
      return halt !== undefined || ARRIVED[go](state, event);
    };
    // A run that is resumed has had its pause here already.
    if (!('resume' in opening)) halt = watch(session.state, history.event(history.run.head));
    if (go !== 'pause' && !halt) await session.advance(stopWhen);
  } catch (error) {
    session.close('interrupted');
    throw error;
  }
  session.close();
  return halt ?? { hit: null, notice: null };
}
