import type { SortOrder } from './table-head.tsx';

export function Search({ value, onChange }: { value: string; onChange: (value: string) => void }) {
  return (
    <input
      type="search"
      class="grow"
      aria-label="Filter by name"
      placeholder="Filter by name"
      spellcheck={false}
      value={value}
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}

interface ToggleProps {
  readonly label: string;
  readonly value: boolean;
  readonly onChange: (value: boolean) => void;
}

export function Toggle({ label, value, onChange }: ToggleProps) {
  return (
    <label class="toggle">
      <input type="checkbox" checked={value} onChange={() => onChange(!value)} />
      {label}
    </label>
  );
}

/** A table's search and order, as every windowed route takes them. */
export function windowQuery<Key extends string>(search: string, order: SortOrder<Key> | undefined) {
  const direction = order && (order.descending ? ('desc' as const) : ('asc' as const));
  return { search: search || undefined, sort: order?.sort, order: direction };
}

/** A long name loses its start, since names in one table differ at the end. */
export const nameCell = ({ name }: { name: string }) => (
  <span class="name clip" title={name}>
    <bdi dir="ltr">{name}</bdi>
  </span>
);
