import { setImmediate as nextTurn } from 'node:timers/promises';
import type { History } from '../../../machine/history.ts';
import { Recent } from '../../../store/recent.ts';
import { glimpser } from './glimpses.ts';
import type { Places } from './places.ts';
import { type Glimpse, type Probe, probeFor } from './probes.ts';

const CACHE_POINTS = 2_000_000;
/** A long reading lets other requests in this often. */
const SLICE_MS = 8;

/** One quantity in every iteration that has it. It grows with its run. */
export class Track {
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

  add(event: number, glimpse: Glimpse): void {
    const value = this.probe.read(glimpse);
    if (value === undefined) return;
    const iteration = glimpse.iteration - (this.probe.lag ?? 0);
    const k = this.iterations.length - (this.iterations.at(-1) === iteration ? 1 : 0);
    this.iterations[k] = iteration;
    this.values[k] = value;
    this.events[k] = event;
    if (this.probe.tolerance) this.tolerances[k] = this.probe.tolerance(glimpse) as number;
  }
}

/** Series as they were last read, so that a growing run costs only its new events. */
export class Tracks {
  private readonly tracks = new Recent<Track>(CACHE_POINTS);

  constructor(readonly places: Places) {}

  async of(history: History, keys: readonly string[]): Promise<Track[]> {
    const { log, run } = history;
    // A deleted run's number may be given to a new one.
    const cacheKeys = keys.map((key) => `${run.id} ${run.created} ${key}`);
    const tracks = keys.map((key, k) => {
      const track = this.tracks.get(cacheKeys[k]) ?? new Track(probeFor(key));
      return this.tracks.set(cacheKeys[k], track, history.summary.iterations + 50);
    });
    const behind = tracks.filter(({ upTo }) => upTo < run.head);
    if (behind.length === 0) return tracks;

    const glimpseOf = glimpser(this.places, history);
    const types = [...new Set(behind.flatMap(({ probe }) => probe.types)), 'run.branched'];
    let rested = performance.now();
    for (const row of log.rows(run, { from: Math.min(...behind.map(({ upTo }) => upTo)) + 1, types })) {
      // Another request may have got further with a track while this one waited.
      const due = behind.filter((track) => track.upTo < row.idx && track.reads(row.type));
      const glimpse = due.length > 0 ? glimpseOf(row) : undefined;
      for (const track of due) {
        if (glimpse) track.add(row.idx, glimpse);
        track.upTo = row.idx;
      }
      if (performance.now() - rested < SLICE_MS) continue;
      await nextTurn();
      rested = performance.now();
    }
    for (const track of behind) track.upTo = Math.max(track.upTo, run.head);
    return tracks;
  }
}
