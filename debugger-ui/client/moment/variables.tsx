import { useState } from 'preact/hooks';
import type { Variable, VariableKind } from '../../protocol/index.ts';
import { askWhy, WhyNumber } from '../analysis/why-number.tsx';
import { api } from '../api.ts';
import { changeText, KIND_NAMES, percentText } from '../format.ts';
import { PIN_COLUMN, togglePin } from '../plots/pin.tsx';
import { useScene } from '../state/scene.ts';
import { nameCell, Search, Toggle, windowQuery } from '../widgets/filters.tsx';
import type { Column, SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';

type Sort = 'name' | 'value' | 'change' | 'relative';

const KINDS = Object.keys(KIND_NAMES) as VariableKind[];
/** A longer table opens with its biggest movers first. */
const LONG = 200;

export function Variables() {
  const { place, moment, pins } = useScene();
  const [kind, setKind] = useState<VariableKind | ''>('');
  const [search, setSearch] = useState('');
  const [changed, setChanged] = useState(false);
  const [chosenOrder, setOrder] = useState<SortOrder<Sort>>();

  const summaryOf = (wanted: VariableKind) => moment.kinds.find((summary) => summary.kind === wanted);
  const isLong = moment.kinds.some((summary) => summary.kind !== 'data' && summary.count > LONG);
  const order = chosenOrder ?? (isLong ? ({ sort: 'change', descending: true } as const) : undefined);
  const query = { ...windowQuery(search, order), kind: kind ? [kind] : KINDS, changed: changed || undefined };

  const { iteration } = moment;
  const whyName = (row: Variable): string => `${row.kind}.${row.name}`;
  const columns: Column<Variable, Sort>[] = [
    { title: 'Variable', sort: 'name', cell: nameCell },
    {
      title: 'Kind',
      width: 96,
      cell: (row) => (
        <span
          class={summaryOf(row.kind)?.setHere ? 'good' : 'muted'}
          title={summaryOf(row.kind)?.setHere ? 'Set by this event' : undefined}
        >
          {KIND_NAMES[row.kind]}
        </span>
      ),
    },
    {
      title: 'Value',
      width: 100,
      numeric: true,
      sort: 'value',
      cell: (row) => row.text ?? <WhyNumber name={whyName(row)} at={iteration} value={row.value} />,
    },
    {
      title: 'Before',
      hint: 'At the end of the iteration before',
      width: 100,
      numeric: true,
      cell: (row) =>
        row.previous !== null &&
        row.previous !== row.value && (
          <span class="muted">
            <WhyNumber name={whyName(row)} at={iteration - 1} value={row.previous} />
          </span>
        ),
    },
    { title: 'Change', width: 84, numeric: true, sort: 'change', cell: (row) => changeText(row.change) },
    {
      title: '%',
      hint: 'The change against the value before',
      width: 70,
      numeric: true,
      sort: 'relative',
      cell: (row) => <span class="muted">{percentText(row.change, row.previous)}</span>,
    },
    PIN_COLUMN,
  ];

  return (
    <>
      <div class="strip row">
        <select
          aria-label="Kind of variable"
          value={kind}
          onChange={({ currentTarget }) => setKind(currentTarget.value as VariableKind)}
        >
          <option value="">All six kinds</option>
          {KINDS.map((option) => (
            <option key={option} value={option}>
              {KIND_NAMES[option]} ({summaryOf(option)?.count.toLocaleString('en')})
            </option>
          ))}
        </select>
        <Search value={search} onChange={setSearch} />
        <Toggle label="Changed" value={changed} onChange={setChanged} />
      </div>
      <WindowedTable
        label="Variables"
        columns={columns}
        load={(slice) => api('GET /api/variables', { ...place, ...query, ...slice })}
        inputs={[place]}
        filters={[query]}
        order={order}
        onOrder={setOrder}
        keys={{
          Enter: (row) =>
            askWhy(whyName(row), row.value === null && row.previous !== null ? iteration - 1 : iteration),
          p: (row) => togglePin(pins, row.series),
        }}
        empty={search || changed ? 'No variable matches.' : 'No variables yet. Step forward to see them set.'}
      />
    </>
  );
}
