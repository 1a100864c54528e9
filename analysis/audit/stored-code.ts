import { decide, type Engine } from '../../machine/decide.ts';
import type { RunEvent } from '../../machine/events.ts';
import { type Eventually, isPending } from '../../machine/eventually.ts';
import { UntrustedCode } from '../../machine/loading/modules.ts';
import { heldFor, storedEngine } from '../../machine/operations/equip.ts';
import type { StoredOptions } from '../../machine/operations/options.ts';
import type { RunState } from '../../machine/state.ts';
import { awaited, watched } from '../../machine/watchdog.ts';
import { messageOf } from '../../model/errors.ts';
import { formatNumber } from '../../model/numbers.ts';
import type { EventLog } from '../../store/event-log.ts';
import type { RunRow } from '../../store/runs.ts';
import type { Passage } from './auditor.ts';

/** A step may take a minute, and this many times what it took when it was recorded. */
const SLOWDOWN_ALLOWED = 100;

/** The model could not be run. That says nothing for the log or against it. */
export class CannotRun extends Error {}

/** The only way in which an audit runs a model or a rule. */
export class StoredCode {
  needsTrust = false;

  constructor(
    private readonly log: EventLog,
    private readonly run: RunRow,
    private readonly options: StoredOptions & { readonly signal?: AbortSignal },
  ) {}

  /** A new engine for the settings in force after this event. */
  async engine({ owner, state }: Passage): Promise<Engine> {
    const { trust, model = heldFor(this.log, this.run)?.model } = this.options;
    try {
      return await storedEngine(this.log, owner, state, { trust, model });
    } catch (error) {
      if (error instanceof UntrustedCode) this.needsTrust = true;
      throw new CannotRun(messageOf(error));
    }
  }

  /** The event that follows `state`. `ms` is how long the recorded step took. */
  async step(state: RunState, engine: Engine, ms: number): Promise<RunEvent> {
    const seconds = 60 + (SLOWDOWN_ALLOWED * Math.max(0, ms || 0)) / 1000;
    let step!: Eventually<RunEvent>;
    const take = (): void => {
      step = decide(state, engine);
    };
    const cut = watched(take, { seconds });
    const outcome = cut ?? (isPending(step) ? await awaited(step, seconds, this.options.signal) : step);
    this.options.signal?.throwIfAborted();
    if (typeof outcome !== 'string') return outcome;
    throw new CannotRun(
      `The ${state.phase} step of iteration ${state.iteration} had not returned after ${formatNumber(seconds, 3)} s.`,
    );
  }
}
