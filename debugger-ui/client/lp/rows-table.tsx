import { useState } from 'preact/hooks';
import type { LpRow } from '../../protocol/index.ts';
import { askWhy, WhyNumber } from '../analysis/why-number.tsx';
import { api } from '../api.ts';
import { PIN_COLUMN, togglePin } from '../plots/pin.tsx';
import { useScene } from '../state/scene.ts';
import { nameCell, windowQuery } from '../widgets/filters.tsx';
import type { Column, SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';
import { BASIS_COLUMN } from './basis.tsx';
import { Equation } from './equation.tsx';
import type { LpTableProps } from './table-props.ts';

type Amount = 'activity' | 'slack' | 'dual';

export function RowsTable({ place, version, search, binding, onOpen }: LpTableProps) {
  const { pins } = useScene();
  const [order, setOrder] = useState<SortOrder<'name' | Amount>>();
  const query = { ...windowQuery(search, order), binding: binding || undefined };
  const open = ({ name }: LpRow): void => onOpen({ of: 'row', name });
  const amount = (title: string, sort: Amount): Column<LpRow, Amount> => ({
    title,
    sort,
    width: 96,
    numeric: true,
    cell: (row) => <WhyNumber name={`row.${row.name}`} at={place.iteration} value={row[sort]} />,
  });
  return (
    <WindowedTable
      label="Rows"
      columns={[
        { title: 'Row', sort: 'name', cell: (row) => <strong>{nameCell(row)}</strong> },
        amount('Value', 'activity'),
        amount('Slack', 'slack'),
        amount('Dual', 'dual'),
        BASIS_COLUMN,
        PIN_COLUMN,
      ]}
      detail={(row) => <Equation row={row} onOpen={() => open(row)} />}
      load={(slice) => api('GET /api/lp/rows', { ...place, ...query, ...slice })}
      inputs={[place, version]}
      filters={[query]}
      order={order}
      onOrder={setOrder}
      keys={{
        Enter: (row) => askWhy(`row.${row.name}`, place.iteration),
        p: (row) => togglePin(pins, row.series),
        e: open,
      }}
      empty={search || binding ? 'No row matches.' : 'This LP has no rows.'}
    />
  );
}
