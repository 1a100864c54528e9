import { useId } from 'preact/hooks';
import { useRequest } from '../state/use-request.ts';

interface NameInputProps {
  readonly label: string;
  readonly value: string;
  readonly invalid?: boolean;
  /** A few names that hold the text. There may be too many to list them all. */
  readonly suggest: (text: string) => Promise<readonly string[]>;
  readonly onChange: (value: string) => void;
}

export function NameInput({ label, value, invalid, suggest, onChange }: NameInputProps) {
  const list = useId();
  const { data = [] } = useRequest(() => suggest(value), [value]);
  return (
    <>
      <input
        class="grow"
        aria-label={label}
        aria-invalid={invalid}
        placeholder={label}
        list={list}
        autocomplete="off"
        spellcheck={false}
        value={value}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
      <datalist id={list}>
        {data.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
