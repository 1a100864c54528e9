import { type Engine, SOLVE_SECONDS } from '../../machine/decide.ts';
import type { RunEvent, RunStarted } from '../../machine/events.ts';
import type { RunState } from '../../machine/state.ts';
import { counted } from '../../model/numbers.ts';
import { versionsOf } from '../../operations/equip.ts';
import { decode, encode } from '../../store/codec.ts';
import {
  type Auditor,
  type Conclusion,
  type Difference,
  failed,
  isBeginning,
  mismatchAt,
  notApplicable,
  notMade,
  type Passage,
  passed,
} from './auditor.ts';
import { firstDifference, valueText } from './difference.ts';
import { CannotRun, type StoredCode } from './stored-code.ts';

/** Steps wait to be taken together until there are this many, or they took this long when recorded. */
const BATCH = { steps: 256, ms: 100 };

/** Whether a clock decided the event, under a limit that was really in force. */
function ranOutOfTime({ event, row, state }: Passage): boolean {
  if (!('status' in event) || event.status !== 'time-limit') return false;
  return (
    state.settings.timeLimit !== undefined || (event.type === 'lp.unsolved' && row.ms >= SOLVE_SECONDS * 1000)
  );
}

function differenceFrom(expected: RunEvent, { event, row, state }: Passage): Difference | undefined {
  const body = encode(expected, () => undefined);
  if (body === row.body) return undefined;
  const told = (each: RunEvent) =>
    'message' in each && each.message ? `${each.type}: ${each.message}` : each.type;
  if (expected.type !== event.type) return { field: 'type', expected: told(expected), found: told(event) };
  const spelling = { field: 'text', expected: valueText(body), found: valueText(row.body) };
  return firstDifference(decode(encode(expected)), event, state) ?? spelling;
}

/** Takes every step again with the stored model, rule and solver, and wants the same event, bit for bit. */
export class RerunAuditor implements Auditor {
  private engine?: Engine;
  private readonly waiting: Passage[] = [];
  private waitingMs = 0;
  private repeated = 0;
  private stopped?: Conclusion;
  private readonly notes = new Set<string>();

  constructor(private readonly code: StoredCode) {}

  async see(passage: Passage): Promise<void> {
    if (this.stopped) return;
    const { event, row } = passage;
    if (isBeginning(event)) {
      await this.unlessStopped(() => this.repeatWaiting());
      await this.unlessStopped(() => this.begin(passage, event.versions));
    } else if (ranOutOfTime(passage)) {
      this.notes.add(`Event ${row.idx} records a time limit, which no rerun can repeat.`);
    } else {
      this.waiting.push(passage);
      this.waitingMs += row.ms;
      if (this.waiting.length >= BATCH.steps || this.waitingMs >= BATCH.ms)
        await this.unlessStopped(() => this.repeatWaiting());
    }
  }

  async conclude(): Promise<Conclusion> {
    await this.unlessStopped(() => this.repeatWaiting());
    const notes = [...this.notes];
    if (this.stopped) return { ...this.stopped, notes };
    if (this.repeated === 0) return notApplicable('The run has taken no step.', notes);
    return passed(`The stored model repeats ${counted(this.repeated, 'event')}, bit for bit.`, notes);
  }

  private async unlessStopped(work: () => Promise<void>): Promise<void> {
    try {
      if (!this.stopped) await work();
    } catch (error) {
      if (!(error instanceof CannotRun)) throw error;
      const partly = this.repeated > 0 ? `After ${counted(this.repeated, 'event')} came out the same: ` : '';
      this.stopped = notMade(partly + error.message);
    }
  }

  private async begin(passage: Passage, recorded: RunStarted['versions']): Promise<void> {
    this.engine = await this.code.engine(passage);
    for (const [software, version] of Object.entries(versionsOf(this.engine))) {
      const then = recorded[software];
      if (then !== version)
        this.notes.add(`It was recorded with ${software} ${then ?? 'unknown'}, and rerun with ${version}.`);
    }
  }

  private async repeatWaiting(): Promise<void> {
    const passages = this.waiting.splice(0);
    const states = passages.map(({ before }) => before as RunState);
    const events = await this.code.steps(states, this.engine as Engine, this.waitingMs);
    this.waitingMs = 0;
    for (const [k, passage] of passages.entries()) {
      const difference = differenceFrom(events[k], passage);
      if (difference) {
        const message = `Taken again, the ${states[k].phase} step does not give event ${passage.row.idx}.`;
        this.stopped = failed(message, mismatchAt(passage, difference));
        return;
      }
      this.repeated++;
    }
  }
}
