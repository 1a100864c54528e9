import { withPresolveOfPass } from '../../../analysis/why/presolve.ts';
import { type PresolveView, presolveView } from '../../../machine/slp/presolve/view.ts';
import type { RequestOf, ResponseOf } from '../../protocol/index.ts';
import { memo } from './memo.ts';
import type { EventInContext } from './state-cache.ts';
import { NO_ROWS, windowOn } from './window.ts';

export const presolveAt = ({ history, state }: EventInContext): PresolveView | undefined =>
  presolveView(withPresolveOfPass(history, state));

const searchTexts = memo(({ tightened }: PresolveView) =>
  tightened.map(({ name, lowerRow = '', upperRow = '' }) => `${name} ${lowerRow} ${upperRow}`),
);

export function presolveTable(
  current: EventInContext,
  query: RequestOf<'GET /api/presolve'>,
): ResponseOf<'GET /api/presolve'> {
  const view = presolveAt(current);
  if (!view) return { ...NO_ROWS, summary: null };
  const { tightened, summary } = view;
  const keys = { lower: (k: number) => tightened[k].lower, upper: (k: number) => tightened[k].upper };
  const row = (k: number) => {
    const { lowerRow = null, upperRow = null, ...bounds } = tightened[k];
    return { ...bounds, lowerRow, upperRow };
  };
  return { ...windowOn({ names: searchTexts(view), keys, row }, query), summary };
}
