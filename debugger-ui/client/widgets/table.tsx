import { type Column, TableHead } from './table-head.tsx';

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
}

/** A table that is short enough to show whole. */
export function Table<Row>({ label, columns, rows }: TableProps<Row>) {
  return (
    <table class="table whole" aria-label={label}>
      <TableHead columns={columns} />
      <tbody>
        {rows.map((row, k) => (
          <tr key={k}>
            {columns.map(({ title, numeric, cell }) => (
              <td key={title} class={numeric ? 'numeric' : undefined}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
