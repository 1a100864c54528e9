import type { History } from '../../machine/history.ts';
import { kindOf } from '../../machine/kinds.ts';
import type { RunState, VariableKind } from '../../machine/state.ts';
import { forEachScalar } from '../../model/values.ts';

type Row = { readonly [column: string]: number | string | boolean };

const OWN_COLUMNS = ['iteration', 'objective', 'reason'];

/** What is kept of each iteration's last state. A branch tests its first iteration again, and that test stands. */
export function byIteration<Kept>(
  history: History,
  keep: (state: RunState, isTested: boolean) => Kept,
): Kept[] {
  const kept: Kept[] = [];
  let latest: RunState | undefined;
  for (const { event, state } of history.replay()) {
    if (event.type === 'solution.tested') kept[state.iteration] = keep(state, true);
    latest = state;
  }
  if (latest && !(latest.iteration in kept) && Object.keys(latest.iterative).length > 0)
    kept[latest.iteration] = keep(latest, false);
  return kept.filter(() => true);
}

/** A pass that did not reach its test has only its inputs: any other value is the last pass's. */
function rowOf(state: RunState, isTested: boolean): Row {
  const row = new Map<string, Row[string]>([['iteration', state.iteration]]);
  const kinds: readonly VariableKind[] = isTested ? kindOf(state.model).answer(state) : ['iterative'];
  for (const kind of kinds) {
    forEachScalar(state[kind], state.labels, (name, value) =>
      row.set(row.has(name) || OWN_COLUMNS.includes(name) ? `${kind}.${name}` : name, value),
    );
  }
  if (isTested && state.objective !== undefined) row.set('objective', state.objective);
  for (const [name, { distance }] of Object.entries((isTested && state.criteria) || {}))
    row.set(`criteria.${name}`, distance);
  row.set('reason', state.adjustment?.reason ?? 'the starting point');
  return Object.fromEntries(row);
}

/** A table of the run, with a row for each iteration. */
export const rowsOf = (history: History): Row[] => byIteration(history, rowOf);
