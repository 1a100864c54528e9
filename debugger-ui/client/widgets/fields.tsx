import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { ErrorBody } from '../../protocol/index.ts';

export type FieldError = Pick<ErrorBody, 'error' | 'column'>;

interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly hint?: string;
  readonly fieldError?: FieldError;
  readonly onChange: (value: Value) => void;
}

interface Wiring {
  readonly id: string;
  readonly 'aria-invalid': boolean;
  readonly 'aria-describedby': string;
}

/** A label, a control, and under it a hint or else what is wrong. */
function Field(
  props: Omit<FieldProps<unknown>, 'onChange'> & { control: (wiring: Wiring) => ComponentChildren },
) {
  const { label, value, hint, fieldError, control } = props;
  const id = useId();
  return (
    <div class="field">
      <label for={id} class="clip" title={label}>
        {label}
      </label>
      {control({ id, 'aria-invalid': fieldError !== undefined, 'aria-describedby': `${id}-note` })}
      {fieldError?.column !== undefined && <Culprit text={String(value)} column={fieldError.column} />}
      {(fieldError || hint) && (
        <p id={`${id}-note`} class={fieldError ? 'bad' : 'muted'} role={fieldError && 'alert'}>
          {fieldError ? fieldErrorText(fieldError) : hint}
        </p>
      )}
    </div>
  );
}

/** Where the column is marked, the words that lead up to it are not needed. */
export const fieldErrorText = ({ error, column }: FieldError): string =>
  column === undefined ? error : error.replace(/^.*?At column \d+ of the \w+: /, '');

/** The text again, with a mark on the word at a column. */
export function Culprit({ text, column }: { text: string; column: number }) {
  const rest = text.slice(column - 1);
  const word = /^([\p{L}\p{N}_$.]+|.)/u.exec(rest)?.[0] ?? ' ';
  return (
    <pre class="culprit">
      {text.slice(0, column - 1)}
      <mark>{word}</mark>
      {rest.slice(word.length)}
    </pre>
  );
}

export function TextField(props: FieldProps<string> & { placeholder?: string; kind?: 'number' | 'formula' }) {
  const { value, placeholder, kind, onChange } = props;
  const control = (wiring: Wiring) => (
    <input
      {...wiring}
      class={kind === 'formula' ? 'mono' : undefined}
      inputMode={kind === 'number' ? 'decimal' : undefined}
      autocomplete="off"
      spellcheck={false}
      placeholder={placeholder}
      value={value}
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
  return <Field {...props} control={control} />;
}

export function SelectField(props: FieldProps<string> & { options: readonly string[]; focused?: boolean }) {
  const { value, options, focused, onChange } = props;
  const select = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => {
    if (focused) select.current?.focus();
  }, []);
  const control = (wiring: Wiring) => (
    <select
      {...wiring}
      ref={select}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    >
      {options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </select>
  );
  return <Field {...props} control={control} />;
}

export function CheckField(props: FieldProps<boolean>) {
  const { value, onChange } = props;
  const control = (wiring: Wiring) => (
    <input {...wiring} type="checkbox" checked={value} onChange={() => onChange(!value)} />
  );
  return <Field {...props} control={control} />;
}
