import { useState } from 'preact/hooks';
import type { LpColumn, Num } from '../../protocol/index.ts';
import { askWhy, WhyNumber } from '../analysis/why-number.tsx';
import { api } from '../api.ts';
import { numberText } from '../format.ts';
import { PIN_COLUMN, togglePin } from '../plots/pin.tsx';
import { useScene } from '../state/scene.ts';
import { nameCell, windowQuery } from '../widgets/filters.tsx';
import type { Column, SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';
import { BASIS_COLUMN } from './basis.tsx';
import { Amount } from './equation.tsx';
import type { LpTableProps } from './table-props.ts';

type Sort = 'name' | 'value' | 'cost' | 'reducedCost';

const DIGITS = 4;
const NUMERIC = { width: 76, numeric: true };

function bound(value: Num, previous: Num | undefined, row: string | undefined) {
  const amount = <Amount text={numberText(value, DIGITS)} previous={previous} />;
  if (row === undefined) return amount;
  return (
    <span
      title={`Presolve took this bound from the row ${row}. If it is only implied, it lies a little further out, by presolve.margin`}
    >
      {amount}
      <sup class="muted">P</sup>
    </span>
  );
}

export function ColumnsTable({ place, version, search, binding, onOpen }: LpTableProps) {
  const { pins } = useScene();
  const [order, setOrder] = useState<SortOrder<Sort>>();
  const query = { ...windowQuery(search, order), binding: binding || undefined };
  const open = ({ name }: LpColumn): void => onOpen({ of: 'column', name });
  const solved = (column: LpColumn, field: 'value' | 'reducedCost') => (
    <WhyNumber name={`column.${column.name}`} at={place.iteration} value={column[field]} digits={DIGITS} />
  );
  const columns: Column<LpColumn, Sort>[] = [
    {
      title: 'Column',
      sort: 'name',
      cell: (column) => (
        <button
          type="button"
          class="equation"
          tabIndex={-1}
          title={column.equation}
          onClick={() => open(column)}
        >
          {nameCell(column)}
          {column.integer && <span class="muted"> integer</span>}
        </button>
      ),
    },
    {
      ...NUMERIC,
      title: 'Lower',
      cell: (c) => bound(c.lower, c.previousLower, c.lowerRow),
    },
    { ...NUMERIC, title: 'Value', sort: 'value', cell: (column) => solved(column, 'value') },
    {
      ...NUMERIC,
      title: 'Upper',
      cell: (c) => bound(c.upper, c.previousUpper, c.upperRow),
    },
    {
      ...NUMERIC,
      title: 'Cost',
      sort: 'cost',
      cell: (c) => <Amount text={numberText(c.cost, DIGITS)} previous={c.previousCost} />,
    },
    {
      ...NUMERIC,
      title: 'Reduced',
      hint: 'Reduced cost',
      sort: 'reducedCost',
      cell: (column) => solved(column, 'reducedCost'),
    },
    BASIS_COLUMN,
    PIN_COLUMN,
  ];
  return (
    <WindowedTable
      label="Columns"
      columns={columns}
      load={(slice) => api('GET /api/lp/columns', { ...place, ...query, ...slice })}
      inputs={[place, version]}
      filters={[query]}
      order={order}
      onOrder={setOrder}
      keys={{
        Enter: (column) => askWhy(`column.${column.name}`, place.iteration),
        p: (column) => togglePin(pins, column.series),
        e: open,
      }}
      empty="No column matches."
    />
  );
}
