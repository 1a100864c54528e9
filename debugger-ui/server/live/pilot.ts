import { setTimeout as sleep } from 'node:timers/promises';
import { findRun, History } from '../../../machine/history.ts';
import type { RunState } from '../../../machine/state.ts';
import { InputError } from '../../../model/errors.ts';
import type { RunRow } from '../../../store/runs.ts';
import type { Breakpoint, Control, Live } from '../../protocol/index.ts';
import { LIMITS } from '../limits.ts';
import { problemOf, Refusal } from '../problems.ts';
import { knownState, readCondition } from '../reading/conditions.ts';
import type { Places } from '../reading/places.ts';
import type { Halt } from './breakpoints.ts';
import type { Trip } from './drive.ts';
import type { Job, Workers } from './workers.ts';

/** How long a command waits to answer with its outcome. After that the stream tells. */
const ANSWER_WITHIN_MS = 1000;
const NO_HALT: Halt = { hit: null, notice: null };

interface Seat {
  breakpoints: readonly Breakpoint[];
  halt: Halt;
  job?: Job<unknown>;
  stopping?: boolean;
}

/** A deleted run's name and number may both be given to another. */
const keyOf = ({ id, created }: Pick<RunRow, 'id' | 'created'>): string => `${id} ${created}`;

function checkBreakpoints(breakpoints: readonly Breakpoint[], known: () => RunState | undefined): void {
  breakpoints.forEach((breakpoint, k) => {
    try {
      if (breakpoint.kind === 'condition') readCondition(breakpoint.condition, known());
    } catch (error) {
      const { code, error: message, column } = problemOf(error);
      throw new Refusal(code, message, { field: `breakpoints.${k}.condition`, column });
    }
  });
}

/** Starts, pauses and stops runs, and remembers their breakpoints. */
export class Pilot {
  private readonly seats = new Map<string, Seat>();

  constructor(
    private readonly places: Places,
    private readonly workers: Workers,
    private readonly onChange: () => void,
  ) {}

  liveOf(run: RunRow): Live | null {
    const seat = this.seats.get(keyOf(run));
    if (!seat) return null;
    // The run may have been taken further from the command line.
    const current =
      seat.halt.event === undefined ? run.activity === 'interrupted' : seat.halt.event === run.head;
    const { hit, notice } = current ? seat.halt : NO_HALT;
    return { driving: seat.job !== undefined, breakpoints: seat.breakpoints, hit, notice };
  }

  /** Makes a new run, and gives its name as soon as it exists. `signal` matters only until then. */
  async launch(trip: Trip, signal?: AbortSignal): Promise<string> {
    const { opening, breakpoints, go } = trip;
    checkBreakpoints(breakpoints, () => ('branch' in opening ? this.known(opening.branch) : undefined));
    const seat: Seat = { breakpoints, halt: NO_HALT };
    const name = await this.setOff(seat, trip, signal);
    if (go === 'pause') await seat.job?.done;
    return name;
  }

  async control({ run: name, action }: Control): Promise<void> {
    const { run, summary } = History.of(this.places.log, name);
    const seat = this.seatOf(run);
    if (!seat.job && !summary.ending && run.activity === 'running') {
      throw new InputError(
        `The run "${name}" is being run elsewhere, so it can only be stopped there. It can be branched here.`,
      );
    }
    if (action === 'pause') seat.job?.worker.order({ pause: true });
    else if (action === 'stop') {
      seat.stopping = true;
      seat.job?.worker.stop();
    } else if (seat.job) throw new InputError(`The run "${name}" is running. Pause it first.`);
    else await this.setOff(seat, { opening: { resume: name }, go: action, breakpoints: seat.breakpoints });
    if (action === 'stop') await seat.job?.done;
    else if (action !== 'continue')
      await Promise.race([seat.job?.done, sleep(ANSWER_WITHIN_MS, undefined, { ref: false })]);
  }

  setBreakpoints(name: string, breakpoints: readonly Breakpoint[]): void {
    const seat = this.seatOf(findRun(this.places.log, name));
    checkBreakpoints(breakpoints, () => this.known(name));
    seat.breakpoints = breakpoints;
    seat.job?.worker.order({ breakpoints });
    this.onChange();
  }

  private known(name: string): RunState {
    return knownState(this.places, History.of(this.places.log, name));
  }

  private seatOf(run: RunRow): Seat {
    const seat = this.seats.get(keyOf(run)) ?? { breakpoints: [], halt: NO_HALT };
    this.seats.set(keyOf(run), seat);
    return seat;
  }

  private setOff(seat: Seat, trip: Trip, signal?: AbortSignal): Promise<string> {
    return new Promise((resolve, reject) => {
      let opened = false;
      const { worker, done } = this.workers.run('drive', trip, undefined, (note) => {
        if (!('opened' in note)) return;
        opened = true;
        stopWaiting();
        this.seats.set(keyOf(note.opened), seat);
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
      const failed = (error: unknown): Halt => {
        reject(error);
        const notice = `${problemOf(error).error} The run can be continued from its last stored event.`;
        return opened && !seat.stopping ? { hit: null, notice } : NO_HALT;
      };
      const land = (halt: Halt): void => {
        stopWaiting();
        Object.assign(seat, { halt, job: undefined });
        this.onChange();
      };
      Object.assign(seat, {
        halt: NO_HALT,
        stopping: false,
        job: { worker, done: done.catch(failed).then(land) },
      });
    });
  }
}
