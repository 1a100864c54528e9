import { api } from '../api.ts';
import { numberText } from '../format.ts';
import { useScene } from '../state/scene.ts';
import { useRequest } from '../state/use-request.ts';
import type { FieldError } from '../widgets/fields.tsx';
import { NameInput } from '../widgets/name-input.tsx';
import { Tool } from '../widgets/tool.tsx';
import type { Override } from './draft.ts';

interface OverrideFieldsProps {
  readonly overrides: readonly Override[];
  readonly fieldError?: FieldError;
  readonly onChange: (overrides: readonly Override[]) => void;
}

const SUGGESTED = 50;
const isBlank = ({ name, value }: Override): boolean => name === '' && value === '';

/** There is always a blank line at the end for one more. */
export function OverrideFields({ overrides, fieldError, onChange }: OverrideFieldsProps) {
  const { iteration } = useScene().moment;
  const lines = [...overrides, { name: '', value: '' }];
  const change = (edited: readonly Override[]) =>
    onChange(edited.slice(0, edited.findLastIndex((line) => !isBlank(line)) + 1));
  return (
    <fieldset class="field overrides" aria-label="Overrides">
      <span class="label">Set</span>
      {lines.map((line, k) => (
        <OverrideLine
          key={k}
          line={line}
          onChange={(edited) => change(lines.with(k, edited))}
          onRemove={k < overrides.length ? () => change(lines.toSpliced(k, 1)) : undefined}
        />
      ))}
      <p class={fieldError ? 'bad' : 'muted'} role={fieldError && 'alert'}>
        {fieldError?.error ?? `Iterative variables or fixed data, from iteration ${iteration + 1}`}
      </p>
    </fieldset>
  );
}

interface OverrideLineProps {
  readonly line: Override;
  readonly onChange: (line: Override) => void;
  readonly onRemove?: () => void;
}

function OverrideLine({ line, onChange, onRemove }: OverrideLineProps) {
  const { run, moment } = useScene();
  const find = async (text: string) => {
    const query = {
      kind: ['iterative', 'data'] as const,
      search: text.trim() || undefined,
      limit: SUGGESTED,
    };
    return (await api('GET /api/variables', { run: run.run, iteration: moment.iteration, ...query })).rows;
  };
  const { data } = useRequest(line.name ? () => find(line.name) : undefined, [line.name, moment.iteration]);
  const now = data?.find(({ name }) => name === line.name.trim());
  return (
    <div class="row">
      <NameInput
        label="Variable"
        value={line.name}
        suggest={async (text) => (await find(text)).map(({ name }) => name)}
        onChange={(name) => onChange({ ...line, name })}
      />
      =
      <input
        class="grow"
        aria-label="Value"
        placeholder={now ? `now ${now.text ?? numberText(now.value)}` : 'Value'}
        value={line.value}
        onInput={({ currentTarget }) => onChange({ ...line, value: currentTarget.value })}
      />
      <Tool icon="close" label="Remove this override" disabled={!onRemove} onClick={() => onRemove?.()} />
    </div>
  );
}
