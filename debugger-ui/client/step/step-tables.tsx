import { useState } from 'preact/hooks';
import type { StepBound, StepRow } from '../../protocol/index.ts';
import { askWhy, WhyNumber } from '../analysis/why-number.tsx';
import { api } from '../api.ts';
import { changeText, numberText } from '../format.ts';
import { PIN_COLUMN, togglePin } from '../plots/pin.tsx';
import { useScene } from '../state/scene.ts';
import type { WholeIteration } from '../state/use-iteration.ts';
import { nameCell, windowQuery } from '../widgets/filters.tsx';
import type { SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';

interface StepTableProps extends WholeIteration {
  readonly search: string;
  readonly binding: boolean;
}

const NUMERIC = { width: 104, numeric: true };

export function BoundsTable({ place, version, search, binding }: StepTableProps) {
  const { pins } = useScene();
  const [order, setOrder] = useState<SortOrder<'name' | 'value' | 'bound' | 'move'>>();
  const query = { ...windowQuery(search, order), binding: binding || undefined };
  const at = place.iteration;
  const moveOf = ({ lpValue, value }: StepBound) =>
    lpValue === null ? null : Number(lpValue) - Number(value);
  return (
    <WindowedTable<StepBound, NonNullable<typeof order>['sort']>
      label="Step bounds"
      columns={[
        { title: 'Variable', sort: 'name', cell: nameCell },
        {
          ...NUMERIC,
          title: 'Value',
          sort: 'value',
          cell: ({ name, value }) => <WhyNumber name={`iterative.${name}`} at={at} value={value} />,
        },
        {
          ...NUMERIC,
          title: 'Step bound',
          sort: 'bound',
          cell: ({ name, bound }) => (
            <WhyNumber name={`reestimated.stepBound[${name}]`} at={at} value={bound} digits={4} />
          ),
        },
        { ...NUMERIC, title: "LP's move", sort: 'move', cell: (row) => changeText(moveOf(row)) },
        {
          title: 'Binds',
          width: 64,
          cell: ({ binding: side }) => side && (side === 'upper' ? '↑ up' : '↓ down'),
        },
        PIN_COLUMN,
      ]}
      load={(slice) => api('GET /api/step/bounds', { ...place, ...query, ...slice })}
      inputs={[place, version]}
      filters={[query]}
      order={order}
      onOrder={setOrder}
      keys={{
        Enter: ({ name }) => askWhy(`iterative.${name}`, at),
        p: ({ series }) => togglePin(pins, series),
      }}
      empty={
        search || binding ? 'No step bound matches.' : 'Every variable is linear, so none has a step bound.'
      }
    />
  );
}

export function PredictionsTable({ place, version, search }: StepTableProps) {
  type Sort = 'name' | 'predicted' | 'actual' | 'error' | 'slack';
  const [order, setOrder] = useState<SortOrder<Sort>>({ sort: 'error', descending: true });
  const query = windowQuery(search, order);
  const traced = (row: StepRow, field: 'predicted' | 'actual') => (
    <WhyNumber name={`postLp.${field}[${row.name}]`} at={place.iteration} value={row[field]} />
  );
  return (
    <WindowedTable<StepRow, Sort>
      label="Predicted and actual"
      columns={[
        { title: 'Row', sort: 'name', cell: nameCell },
        { ...NUMERIC, title: 'Predicted', sort: 'predicted', cell: (row) => traced(row, 'predicted') },
        { ...NUMERIC, title: 'Actual', sort: 'actual', cell: (row) => traced(row, 'actual') },
        { ...NUMERIC, title: 'Error', sort: 'error', cell: ({ error }) => changeText(error) },
        {
          ...NUMERIC,
          title: 'Slack',
          hint: 'How far the LP let the row be missed, at the price of the penalty',
          sort: 'slack',
          cell: ({ slack }) => numberText(slack, 4),
        },
      ]}
      load={(slice) => api('GET /api/step/rows', { ...place, ...query, ...slice })}
      inputs={[place, version]}
      filters={[query]}
      order={order}
      onOrder={setOrder}
      keys={{ Enter: ({ name }) => askWhy(`postLp.predicted[${name}]`, place.iteration) }}
      empty={search ? 'No row matches.' : 'There is no non-linear row with a prediction here.'}
    />
  );
}
