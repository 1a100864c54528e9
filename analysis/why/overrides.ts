import type { History } from '../../machine/history.ts';
import type { RunState } from '../../machine/state.ts';
import { pathTo } from '../../model/overrides.ts';
import type { Data, Datum } from '../../model/values.ts';
import { type Beginning, beginningsOf } from '../beginnings.ts';

type Path = readonly (string | number)[];

export interface Override extends Beginning {
  /** False when it sets only some elements of the value. */
  readonly isWhole: boolean;
}

/** One number fills every element, and a record may give only some keys. */
function reaches(given: Datum, path: Path): boolean {
  if (path.length === 0 || typeof given !== 'object') return true;
  return Object.hasOwn(given, path[0]) && reaches((given as Data)[path[0]], path.slice(1));
}

/** The latest `--set` that gave a datum or an iterative variable the value that it has in `state`. */
export function overrideOf(
  history: History,
  state: RunState,
  kind: 'data' | 'iterative',
  name: string,
): Override | undefined {
  const wanted = pathTo(name, state[kind], state.labels) ?? [];
  for (const beginning of beginningsOf(history).toReversed()) {
    const { row, event } = beginning;
    if (row.idx > state.index) continue;
    const touching = Object.entries(event.set[kind]).flatMap(([setName, given]) => {
      const path = pathTo(setName, state[kind], state.labels);
      const overlaps = path?.every((key, depth) => depth >= wanted.length || key === wanted[depth]);
      return path && overlaps && reaches(given, wanted.slice(path.length)) ? [path] : [];
    });
    if (touching.length === 0) continue;
    // A branch made at a test waits for the next iteration. Data then stays, and iterative variables move on.
    const from = event.iteration + (history.stateAt(row.idx).phase === 'test' ? 1 : 0);
    if (kind === 'data' ? state.iteration < from : state.iteration !== from) continue;
    return { ...beginning, isWhole: touching.some((path) => path.length <= wanted.length) };
  }
  return undefined;
}
