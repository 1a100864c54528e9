import type { History } from '../../machine/history.ts';
import { type PresolveView, presolveView, type TightenedBounds } from '../../machine/slp/presolve/view.ts';
import type { RunState } from '../../machine/state.ts';
import { formatNumber } from '../../model/numbers.ts';
import { listed } from '../../model/wording.ts';

const SIDES = ['lower', 'upper'] as const;
const MARGIN_NOTE =
  'An implied bound is imposed a little further out than the rows put it: by the option presolve.margin, 5% by default.';

/** A branch may clear the presolve in the middle of a pass, whose LP was still made with it. */
export function withPresolveOfPass(history: History, state: RunState): RunState {
  if (state.presolved || !state.methodPhase) return state;
  const range = {
    from: history.span(state.iteration).from,
    to: state.index,
    types: ['variables.reestimated'],
  };
  const opening = [...history.log.rows(history.run, range)].at(-1);
  return opening ? { ...state, presolved: history.stateAt(opening.idx).presolved } : state;
}

/** Such as "the row cap gives it an upper bound of 5". */
function sourcesText({ singletonRows }: PresolveView, bounds: TightenedBounds): string {
  const sources = SIDES.flatMap((side) => {
    const row = bounds[`${side}Row`];
    if (row === undefined) return [];
    const bound = `${side === 'lower' ? 'a lower' : 'an upper'} bound of ${formatNumber(bounds[side])}`;
    return `the row ${row} ${singletonRows.has(row) ? 'sets' : 'implies'} ${bound}`;
  });
  return listed(sources);
}

/** Which rows tightened a variable's bounds, if any did. */
export function tighteningText(state: RunState, variable: string): string | undefined {
  const view = presolveView(state);
  const bounds = view?.boundsOf(variable);
  if (!view || !bounds) return undefined;
  const text = `Presolve tightened ${variable}: ${sourcesText(view, bounds)}.`;
  const isImplied = [bounds.lowerRow, bounds.upperRow].some(
    (row) => row !== undefined && !view.singletonRows.has(row),
  );
  return isImplied ? `${text} ${MARGIN_NOTE}` : text;
}

/** The bounds that a row gave, and that still stand. */
export function boundsFrom(view: PresolveView, row: string): TightenedBounds[] {
  return view.tightened.filter(({ lowerRow, upperRow }) => lowerRow === row || upperRow === row);
}

/** Such as "the upper bound of x". */
export function boundText(bounds: TightenedBounds, row: string): string {
  const sides = SIDES.filter((side) => bounds[`${side}Row`] === row);
  return `the ${sides.length > 1 ? 'bounds' : `${sides[0]} bound`} of ${bounds.name}`;
}

/** Which bounds a row gave, if any. */
export function rowText(state: RunState, row: string): string | undefined {
  const view = presolveView(state);
  const given = view ? boundsFrom(view, row).map((bounds) => boundText(bounds, row)) : [];
  return given.length > 0 ? `Presolve took ${listed(given)} from the row ${row}.` : undefined;
}
