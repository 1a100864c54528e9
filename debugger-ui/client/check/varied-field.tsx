import { useRef } from 'preact/hooks';
import { api } from '../api.ts';
import { useScene } from '../state/scene.ts';
import { NameInput } from '../widgets/name-input.tsx';
import { type Varied, variedFrom } from './plan.ts';

interface VariedFieldProps {
  readonly axis: 'across' | 'up';
  readonly value: Varied;
  readonly onChange: (value: Varied) => void;
}

const SUGGESTED = 50;

/** A quantity and its range. Choosing a quantity brings the range that the model gives or suggests. */
export function VariedField({ axis, value, onChange }: VariedFieldProps) {
  const { run } = useScene();
  const typed = useRef<string | undefined>(undefined);
  const suggest = async (): Promise<string[]> => {
    const search = typed.current;
    const { rows } = await api('GET /api/quantities', { run: run.run, search, limit: SUGGESTED });
    const chosen = rows.find(({ name }) => name === search);
    if (chosen && typed.current === search) onChange(variedFrom(chosen));
    return rows.map(({ name }) => name);
  };
  const end = (which: 'low' | 'high') => (
    <input
      size={9}
      inputMode="decimal"
      aria-label={`${which === 'low' ? 'From' : 'To'}, ${axis}`}
      value={value[which]}
      onInput={({ currentTarget }) => onChange({ ...value, [which]: currentTarget.value })}
    />
  );
  return (
    <div class="row">
      <span class="lead">{axis === 'across' ? 'Vary' : 'and'}</span>
      <NameInput
        label={`Quantity ${axis}`}
        value={value.name}
        suggest={suggest}
        onChange={(name) => {
          typed.current = name;
          onChange({ name, low: '', high: '' });
        }}
      />
      from {end('low')} to {end('high')}
    </div>
  );
}
