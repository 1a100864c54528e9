import type { At, Moment, Run } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { type Address, address, adjust, atEvent, atIteration, go, LATEST } from './address.ts';
import { currentRun, runs, welcome } from './runs.ts';

/** The address as a place that exists, and whose contents never change. */
export function placeIn({ run, lastEvent, lastIteration }: Run, { event, iteration }: Address): At {
  if (iteration !== undefined && iteration < lastIteration) return { run, iteration };
  return { run, event: Math.min(event ?? lastEvent, lastEvent) };
}

const known = new Map<string, Promise<Moment>>();
const MOST_KNOWN = 8;

/** Several views ask for the same few moments. */
export function momentAt(run: Run, place: At): Promise<Moment> {
  const key = JSON.stringify([run.head, place]);
  const moment = known.get(key) ?? api('GET /api/moment', place);
  known.set(key, moment);
  moment.catch(() => known.delete(key));
  for (const old of [...known.keys()].slice(0, -MOST_KNOWN)) known.delete(old);
  return moment;
}

let moves: Promise<unknown> = Promise.resolve();

/** Moves are made in turn, since one by event may have to ask where one by iteration landed. */
export function moveBy(unit: 'event' | 'iteration', count: number): void {
  const move = async (): Promise<void> => {
    const run = currentRun();
    if (!run) return;
    const place = placeIn(run, address.value);
    const from = place[unit] ?? (await momentAt(run, place))[unit];
    const to = Math.max(0, from + count);
    if (unit === 'event') adjust(to < run.lastEvent ? atEvent(to) : LATEST);
    else adjust(to < run.lastIteration ? atIteration(to) : LATEST);
  };
  // The view shows why a moment cannot be had.
  moves = moves.then(move).catch(() => undefined);
}

/** Pins and comparisons carry over to a run of the same model, and mean nothing for another. */
export function addressOf(run: Run): Address {
  const current = currentRun();
  const { compare } = address.value;
  const fresh = { run: run.run, ...LATEST, from: undefined, to: undefined, why: undefined, whyAt: undefined };
  if (current && compare?.includes(run.run)) {
    return { ...fresh, compare: compare.map((name) => (name === run.run ? current.run : name)) };
  }
  if (current?.model === run.model) return fresh;
  const none = { compare: undefined, pin: undefined, x: undefined, y: undefined };
  return { ...fresh, ...none, row: undefined, column: undefined };
}

export function openRun(name: string, rest: Address = {}): void {
  const run = runs.value?.get(name);
  go({ ...(run ? addressOf(run) : { run: name, ...LATEST }), ...rest });
}

/** Shows a new branch as it grows, beside its parent and whatever that was being compared with. */
export function openBranch(branch: Run): void {
  welcome(branch);
  const compare = [...new Set([...(address.value.compare ?? []), branch.parent ?? []].flat())];
  openRun(branch.run, { compare, view: 'compare' });
}

export function toggled<Item>(items: readonly Item[], item: Item): Item[] {
  return items.includes(item) ? items.filter((other) => other !== item) : [...items, item];
}
