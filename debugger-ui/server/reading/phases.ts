import type { EventOf } from '../../../machine/events.ts';
import type { History } from '../../../machine/history.ts';
import { ruleTakesEveryStep } from '../../../machine/kinds.ts';
import { PHASE_NOTES, tellsOfCascade } from '../../../machine/slp/step-view.ts';
import type { EventRow } from '../../../store/event-log.ts';
import { Recent } from '../../../store/recent.ts';
import type { PhaseBand, Phases } from '../../protocol/index.ts';

const TYPES = ['model.presolved', 'variables.reestimated', 'variables.adjusted'] as const;
const RUNS_KEPT = 32;

type Writable<Fields> = { -readonly [Field in keyof Fields]: Fields[Field] };

/** A run's phases as far as its events have been read. */
class Reading {
  readonly bands: Writable<PhaseBand>[] = [];
  readonly presolves: Phases['presolves'][number][] = [];
  readonly cascades: Writable<Phases['cascades'][number]>[] = [];
  /** The first event that has not been read, and the one that opened the iteration in hand. */
  next = 0;
  private opening = 0;

  add({ idx, iteration, body }: EventRow): void {
    // Only plain fields are wanted, so the vectors are left undecoded.
    const event: EventOf<(typeof TYPES)[number]> = JSON.parse(body);
    if (event.type === 'model.presolved')
      this.presolves.push({ event: idx, iteration, summary: event.summary });
    else if (event.type === 'variables.reestimated') this.addPhase(event.methodPhase, iteration);
    else {
      if (tellsOfCascade(event.reason)) this.addCascade(iteration - 1, idx);
      this.opening = idx;
    }
  }

  private addPhase(phase: string | undefined, iteration: number): void {
    if (phase === undefined) return;
    const last = this.bands.at(-1);
    const { summary = '', hasObjective = true } = PHASE_NOTES[phase] ?? {};
    if (last?.phase === phase) last.to = iteration;
    else
      this.bands.push({ phase, summary, hasObjective, from: iteration, to: iteration, event: this.opening });
  }

  private addCascade(iteration: number, nextEvent: number): void {
    const last = this.cascades.at(-1);
    if (last?.to === iteration - 1) Object.assign(last, { to: iteration, nextEvent });
    else this.cascades.push({ from: iteration, to: iteration, event: this.opening, nextEvent });
  }
}

/** Phases as they were last read, so that a growing run costs only its new events. */
export class PhaseCache {
  private readonly readings = new Recent<Reading>(RUNS_KEPT);

  of({ log, run, summary }: History): Phases {
    // A deleted run's number may be given to a new one.
    const key = `${run.id} ${run.created}`;
    const reading = this.readings.get(key) ?? this.readings.set(key, new Reading(), 1);
    if (ruleTakesEveryStep(summary))
      for (const row of log.rows(run, { from: reading.next, types: TYPES })) reading.add(row);
    reading.next = run.head + 1;
    const { bands, presolves, cascades } = reading;
    return { bands, presolves, cascades };
  }
}
