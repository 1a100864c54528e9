import type { BasisStatus, LpRow } from '../../protocol/index.ts';
import { NONE } from '../format.ts';

const WORDS: Readonly<Record<BasisStatus, string>> = {
  basic: 'basic',
  lower: 'lower',
  upper: 'upper',
  zero: 'free',
};

function Basis({ status, previousStatus }: Pick<LpRow, 'status' | 'previousStatus'>) {
  if (status === null) return <span class="muted">{NONE}</span>;
  if (previousStatus === null || previousStatus === status) return <span class="muted">{WORDS[status]}</span>;
  return <mark title={`Was ${WORDS[previousStatus]}`}>{WORDS[status]}</mark>;
}

export const BASIS_COLUMN = {
  title: 'Basis',
  hint: 'Basic, or else the bound that it is held at. Not every solver has a basis',
  width: 54,
  cell: ({ status, previousStatus }: Pick<LpRow, 'status' | 'previousStatus'>) => (
    <Basis status={status} previousStatus={previousStatus} />
  ),
};
