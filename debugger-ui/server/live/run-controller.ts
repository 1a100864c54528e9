import { setTimeout as sleep } from 'node:timers/promises';
import { findRun, History } from '../../../machine/history.ts';
import type { RunState } from '../../../machine/state.ts';
import { InputError } from '../../../model/errors.ts';
import type { RunRow } from '../../../store/runs.ts';
import type { Breakpoint, Control, Live } from '../../protocol/index.ts';
import { errorBodyOf, Refusal } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { knownState, readCondition } from '../reading/conditions.ts';
import type { StateCache } from '../reading/state-cache.ts';
import type { PauseReason } from './breakpoints.ts';
import type { DriveRequest } from './drive.ts';
import type { RunningTask, Workers } from './workers.ts';

/** How long a command waits to answer with its outcome. After that the stream tells. */
const ANSWER_WITHIN_MS = 1000;
const NO_REASON: PauseReason = { hit: null, notice: null };

interface ControlledRun {
  breakpoints: readonly Breakpoint[];
  pauseReason: PauseReason;
  task?: RunningTask<unknown>;
  stopping?: boolean;
}

/** A deleted run's name and number may both be given to another. */
const keyOf = ({ id, created }: Pick<RunRow, 'id' | 'created'>): string => `${id} ${created}`;

function checkBreakpoints(breakpoints: readonly Breakpoint[], known: () => RunState | undefined): void {
  breakpoints.forEach((breakpoint, k) => {
    try {
      if (breakpoint.kind === 'condition') readCondition(breakpoint.condition, known());
    } catch (error) {
      const { code, error: message, column } = errorBodyOf(error);
      throw new Refusal(code, message, { field: `breakpoints.${k}.condition`, column });
    }
  });
}

/** Starts, pauses and stops runs, and remembers their breakpoints. */
export class RunController {
  private readonly controlledRuns = new Map<string, ControlledRun>();

  constructor(
    private readonly states: StateCache,
    private readonly workers: Workers,
    private readonly onChange: () => void,
  ) {}

  liveOf(run: RunRow): Live | null {
    const controlled = this.controlledRuns.get(keyOf(run));
    if (!controlled) return null;
    // The run may have been taken further from the command line.
    const current =
      controlled.pauseReason.event === undefined
        ? run.activity === 'interrupted'
        : controlled.pauseReason.event === run.head;
    const { hit, notice } = current ? controlled.pauseReason : NO_REASON;
    return { driving: controlled.task !== undefined, breakpoints: controlled.breakpoints, hit, notice };
  }

  /** Makes a new run, and gives its name as soon as it exists. `signal` matters only until then. */
  async launch(request: DriveRequest, signal?: AbortSignal): Promise<string> {
    const { opening, breakpoints, go } = request;
    checkBreakpoints(breakpoints, () => ('branch' in opening ? this.known(opening.branch) : undefined));
    const controlled: ControlledRun = { breakpoints, pauseReason: NO_REASON };
    const name = await this.startDriving(controlled, request, signal);
    if (go === 'pause') await controlled.task?.done;
    return name;
  }

  async control({ run: name, action }: Control): Promise<void> {
    const { run, summary } = History.of(this.states.log, name);
    const controlled = this.controlledRun(run);
    if (!controlled.task && !summary.ending && run.activity === 'running') {
      throw new InputError(
        `The run "${name}" is being run elsewhere, so it can only be stopped there. It can be branched here.`,
      );
    }
    if (action === 'pause') controlled.task?.worker.command({ pause: true });
    else if (action === 'stop') {
      controlled.stopping = true;
      controlled.task?.worker.stop();
    } else if (controlled.task) throw new InputError(`The run "${name}" is running. Pause it first.`);
    else
      await this.startDriving(controlled, {
        opening: { resume: name },
        go: action,
        breakpoints: controlled.breakpoints,
      });
    if (action === 'stop') await controlled.task?.done;
    else if (action !== 'continue')
      await Promise.race([controlled.task?.done, sleep(ANSWER_WITHIN_MS, undefined, { ref: false })]);
  }

  setBreakpoints(name: string, breakpoints: readonly Breakpoint[]): void {
    const controlled = this.controlledRun(findRun(this.states.log, name));
    checkBreakpoints(breakpoints, () => this.known(name));
    controlled.breakpoints = breakpoints;
    controlled.task?.worker.command({ breakpoints });
    this.onChange();
  }

  private known(name: string): RunState {
    return knownState(this.states, History.of(this.states.log, name));
  }

  private controlledRun(run: RunRow): ControlledRun {
    const controlled = this.controlledRuns.get(keyOf(run)) ?? { breakpoints: [], pauseReason: NO_REASON };
    this.controlledRuns.set(keyOf(run), controlled);
    return controlled;
  }

  private startDriving(
    controlled: ControlledRun,
    request: DriveRequest,
    signal?: AbortSignal,
  ): Promise<string> {
    return new Promise((resolve, reject) => {
      let opened = false;
      const { worker, done } = this.workers.run('drive', request, undefined, (note) => {
        if (!('opened' in note)) return;
        opened = true;
        stopWaiting();
        this.controlledRuns.set(keyOf(note.opened), controlled);
        resolve(note.opened.name);
        this.onChange();
      });
      const giveUp = (): void => {
        const within = `The model did not load within ${LIMITS.launchSeconds} s, and was stopped.`;
        reject(new Refusal('worker', `${within} Start it from the command line, where there is no limit.`));
        worker.stop();
      };
      const timer = setTimeout(giveUp, LIMITS.launchSeconds * 1000);
      signal?.addEventListener('abort', giveUp);
      const stopWaiting = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', giveUp);
      };
      const failed = (error: unknown): PauseReason => {
        reject(error);
        const notice = `${errorBodyOf(error).error} The run can be continued from its last stored event.`;
        return opened && !controlled.stopping ? { hit: null, notice } : NO_REASON;
      };
      const finish = (pauseReason: PauseReason): void => {
        stopWaiting();
        Object.assign(controlled, { pauseReason, task: undefined });
        this.onChange();
      };
      Object.assign(controlled, {
        pauseReason: NO_REASON,
        stopping: false,
        task: { worker, done: done.catch(failed).then(finish) },
      });
    });
  }
}
