import type { ComponentChildren } from 'preact';

export interface Column<Row, Key extends string = never> {
  readonly title: string;
  readonly hint?: string;
  /** In pixels. Columns without one share what is left. */
  readonly width?: number;
  readonly numeric?: boolean;
  /** Present if the table can be sorted by this column. */
  readonly sort?: Key;
  readonly cell: (row: Row) => ComponentChildren;
}

export interface SortOrder<Key extends string> {
  readonly sort: Key;
  readonly descending: boolean;
}

interface TableHeadProps<Row, Key extends string> {
  readonly columns: readonly Column<Row, Key>[];
  readonly order?: SortOrder<Key>;
  readonly onOrder?: (order: SortOrder<Key>) => void;
}

export function TableHead<Row, Key extends string>({ columns, order, onOrder }: TableHeadProps<Row, Key>) {
  const heading = ({ title, hint, width, numeric = false, sort }: Column<Row, Key>) => {
    const current = order?.sort === sort ? order : undefined;
    // Numbers start with the largest, and names with A.
    const descending = current ? !current.descending : numeric;
    return (
      <th
        key={title}
        scope="col"
        title={hint}
        class={numeric ? 'numeric' : undefined}
        style={{ width: width && `${width}px` }}
        aria-sort={current && (current.descending ? 'descending' : 'ascending')}
      >
        {sort && onOrder ? (
          <button type="button" onClick={() => onOrder({ sort, descending })}>
            {title}
          </button>
        ) : (
          title
        )}
      </th>
    );
  };
  return (
    <thead>
      <tr>{columns.map(heading)}</tr>
    </thead>
  );
}
