import { useState } from 'preact/hooks';
import type { LpChange } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { changeText, numberText } from '../format.ts';
import { nameCell, windowQuery } from '../widgets/filters.tsx';
import type { Column, SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';
import type { LpTableProps } from './table-props.ts';

type Sort = 'name' | 'change';

const WORDS: Partial<Record<LpChange['what'], string>> = { lower: 'lower limit', upper: 'upper limit' };

const sideText = (side: LpChange['before']): string =>
  typeof side === 'string' && !side.endsWith('Infinity')
    ? side
    : numberText(side === null ? null : Number(side));

const COLUMNS: readonly Column<LpChange, Sort>[] = [
  { title: 'Row', sort: 'name', cell: ({ row }) => nameCell({ name: row ?? '' }) },
  { title: 'Column', cell: ({ column }) => nameCell({ name: column ?? '' }) },
  { title: 'What', width: 80, cell: ({ what }) => <span class="muted">{WORDS[what] ?? what}</span> },
  {
    title: 'Before',
    width: 100,
    numeric: true,
    cell: ({ before }) => <span class="muted">{sideText(before)}</span>,
  },
  { title: 'Now', width: 100, numeric: true, cell: ({ after }) => sideText(after) },
  {
    title: 'Change',
    width: 96,
    numeric: true,
    sort: 'change',
    cell: ({ before, after }) =>
      typeof before === 'number' && typeof after === 'number' && changeText(after - before),
  },
];

export function ChangesTable({ place, version, search }: LpTableProps) {
  const [order, setOrder] = useState<SortOrder<Sort>>();
  const [comparable, setComparable] = useState(true);
  const query = windowQuery(search, order);
  const unchanged = search ? 'No change matches.' : 'This LP is the same as the one before.';
  return (
    <WindowedTable
      label="Changes from the iteration before"
      columns={COLUMNS}
      load={async (slice) => {
        const changes = await api('GET /api/lp/changes', { ...place, ...query, ...slice });
        setComparable(changes.comparable);
        return changes;
      }}
      inputs={[place, version]}
      filters={[query]}
      order={order}
      onOrder={setOrder}
      empty={comparable ? unchanged : 'There is no LP before this one to compare it with.'}
    />
  );
}
