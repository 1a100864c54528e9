import { setImmediate as nextTurn } from 'node:timers/promises';
import type { History } from '../../../machine/history.ts';
import { Recent } from '../../../store/recent.ts';
import { partialStateReader } from './partial-states.ts';
import { type PartialState, type Probe, probeFor } from './probes.ts';
import type { StateCache } from './state-cache.ts';

const CACHE_POINTS = 2_000_000;
/** A long reading lets other requests in this often. */
const SLICE_MS = 8;

/** One quantity in every iteration that has it. It grows with its run. */
export class CachedSeries {
  readonly iterations: number[] = [];
  readonly values: number[] = [];
  readonly tolerances: number[] = [];
  /** The event that gave each value. */
  readonly events: number[] = [];
  /** The last event that has been read. */
  upTo = -1;

  constructor(readonly probe: Probe) {}

  /** A branch that changes a value as an iteration opens takes the place of the opening event. */
  reads(type: string): boolean {
    const types: readonly string[] = this.probe.types;
    return types.includes(type === 'run.branched' ? 'variables.initialised' : type);
  }

  add(event: number, partial: PartialState): void {
    const value = this.probe.read(partial);
    if (value === undefined) return;
    const iteration = partial.iteration - (this.probe.lag ?? 0);
    const k = this.iterations.length - (this.iterations.at(-1) === iteration ? 1 : 0);
    this.iterations[k] = iteration;
    this.values[k] = value;
    this.events[k] = event;
    if (this.probe.tolerance) this.tolerances[k] = this.probe.tolerance(partial) as number;
  }
}

/** Series as they were last read, so that a growing run costs only its new events. */
export class SeriesCache {
  private readonly cache = new Recent<CachedSeries>(CACHE_POINTS);

  constructor(readonly states: StateCache) {}

  async of(history: History, keys: readonly string[]): Promise<CachedSeries[]> {
    const { log, run } = history;
    // A deleted run's number may be given to a new one.
    const cacheKeys = keys.map((key) => `${run.id} ${run.created} ${key}`);
    const wanted = keys.map((key, k) => {
      const series = this.cache.get(cacheKeys[k]) ?? new CachedSeries(probeFor(key));
      return this.cache.set(cacheKeys[k], series, history.summary.iterations + 50);
    });
    const behind = wanted.filter(({ upTo }) => upTo < run.head);
    if (behind.length === 0) return wanted;

    const partialStateOf = partialStateReader(this.states, history);
    const types = [...new Set(behind.flatMap(({ probe }) => probe.types)), 'run.branched'];
    let rested = performance.now();
    for (const row of log.rows(run, { from: Math.min(...behind.map(({ upTo }) => upTo)) + 1, types })) {
      // Another request may have got further with a series while this one waited.
      const due = behind.filter((series) => series.upTo < row.idx && series.reads(row.type));
      const partial = due.length > 0 ? partialStateOf(row) : undefined;
      for (const series of due) {
        if (partial) series.add(row.idx, partial);
        series.upTo = row.idx;
      }
      if (performance.now() - rested < SLICE_MS) continue;
      await nextTurn();
      rested = performance.now();
    }
    for (const series of behind) series.upTo = Math.max(series.upTo, run.head);
    return wanted;
  }
}
