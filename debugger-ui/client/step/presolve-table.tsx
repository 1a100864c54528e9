import { useState } from 'preact/hooks';
import type { TightenedBounds } from '../../protocol/index.ts';
import { askWhy } from '../analysis/why-number.tsx';
import { api } from '../api.ts';
import { numberText } from '../format.ts';
import type { WholeIteration } from '../state/use-iteration.ts';
import { useRequest } from '../state/use-request.ts';
import { nameCell, windowQuery } from '../widgets/filters.tsx';
import type { Column, SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';

type Sort = 'name' | 'lower' | 'upper';

function boundColumns(side: 'lower' | 'upper', title: string): Column<TightenedBounds, Sort>[] {
  const source = (name: string | null) =>
    name === null ? <span class="muted">its own</span> : nameCell({ name });
  return [
    { title, sort: side, width: 104, numeric: true, cell: (bounds) => numberText(bounds[side]) },
    { title: `${title} from row`, cell: (bounds) => source(bounds[`${side}Row`]) },
  ];
}

/** The bounds that presolve tightened, and the row that gave each. */
export function PresolveTable({ place, version, search }: WholeIteration & { readonly search: string }) {
  const [order, setOrder] = useState<SortOrder<Sort>>();
  const query = windowQuery(search, order);
  const { data } = useRequest(() => api('GET /api/presolve', { ...place, limit: 1 }), [place, version]);
  const none =
    data?.summary === null ? 'Presolve is off, or the model is linear.' : 'No bound was tightened.';
  return (
    <>
      {data?.summary && (
        <p class="strip">
          {data.summary} An implied bound is imposed a little further out than the rows put it: by the option
          presolve.margin, 5% by default.
        </p>
      )}
      <WindowedTable<TightenedBounds, Sort>
        label="Tightened bounds"
        columns={[
          { title: 'Variable', sort: 'name', cell: nameCell },
          ...boundColumns('lower', 'Lower'),
          ...boundColumns('upper', 'Upper'),
        ]}
        load={(slice) => api('GET /api/presolve', { ...place, ...query, ...slice })}
        inputs={[place, version]}
        filters={[query]}
        order={order}
        onOrder={setOrder}
        keys={{ Enter: ({ name }) => askWhy(`iterative.${name}`, place.iteration) }}
        empty={search && data?.total ? 'No variable or row matches.' : none}
      />
    </>
  );
}
