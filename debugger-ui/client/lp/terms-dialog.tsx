import { useState } from 'preact/hooks';
import type { At, Term } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { numberText } from '../format.ts';
import { Dialog } from '../widgets/dialog.tsx';
import { nameCell, Search, windowQuery } from '../widgets/filters.tsx';
import type { Column, SortOrder } from '../widgets/table-head.tsx';
import { WindowedTable } from '../widgets/windowed-table.tsx';

export interface Subject {
  readonly of: 'row' | 'column' | 'objective';
  readonly name?: string;
}

type Sort = 'name' | 'coefficient';

interface TermsDialogProps {
  readonly place: At;
  readonly subject: Subject;
  readonly onClose: () => void;
}

/** Every term of a row, a column or the objective, however many it has. */
export function TermsDialog({ place, subject, onClose }: TermsDialogProps) {
  const [search, setSearch] = useState('');
  const [order, setOrder] = useState<SortOrder<Sort>>();
  const query = windowQuery(search, order);
  const columns: Column<Term, Sort>[] = [
    { title: subject.of === 'column' ? 'Row' : 'Column', sort: 'name', cell: nameCell },
    {
      title: 'Coefficient',
      sort: 'coefficient',
      width: 120,
      numeric: true,
      cell: (term) => numberText(term.coefficient),
    },
    {
      title: 'Before',
      width: 120,
      numeric: true,
      cell: ({ previous }) => previous !== undefined && <span class="muted">{numberText(previous)}</span>,
    },
  ];
  return (
    <Dialog title={`Terms of the ${subject.of} ${subject.name ?? ''}`} onClose={onClose}>
      <div class="terms stack">
        <div class="row">
          <Search value={search} onChange={setSearch} />
        </div>
        <WindowedTable
          label="Terms"
          columns={columns}
          load={(slice) => api('GET /api/lp/terms', { ...place, ...subject, ...query, ...slice })}
          inputs={[]}
          filters={[query]}
          order={order}
          onOrder={setOrder}
          empty="No terms."
        />
      </div>
    </Dialog>
  );
}
