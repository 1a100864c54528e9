import { useState } from 'preact/hooks';
import { api, errorBodyOf } from '../api.ts';
import { numberText } from '../format.ts';
import { atEvent, go } from '../state/address.ts';
import { setBreakpoint } from '../state/live.ts';
import { useScene } from '../state/scene.ts';
import { momentAt } from '../state/travel.ts';
import { useAction } from '../state/use-action.ts';
import { Culprit, fieldErrorText } from '../widgets/fields.tsx';
import { Tool } from '../widgets/tool.tsx';

/** One condition, to look for in the past or to break on in the future. */
export function HistorySearch() {
  const { run, place, moment } = useScene();
  const [condition, setCondition] = useState('');
  const [outcome, setOutcome] = useState<{ event: number; text: string }>();

  const use = useAction(async (purpose: 'backward' | 'forward' | 'break') => {
    setOutcome(undefined);
    if (purpose === 'break')
      return setBreakpoint(run, { kind: 'condition', condition: condition.trim() }, true);
    const { event } = await momentAt(run, place);
    const { found } = await api('GET /api/search', { run: run.run, condition, event, direction: purpose });
    const side = purpose === 'backward' ? 'earlier' : 'later';
    if (!found) return setOutcome({ event, text: `It holds at no ${side} event.` });
    const values = Object.entries(found.values).map(([name, value]) => `${name} = ${numberText(value)}`);
    setOutcome({ event: found.event, text: `Found: ${values.join(', ') || `event ${found.event}`}` });
    go(atEvent(found.event));
  });

  const problem = errorBodyOf(use.error);
  const disabled = condition.trim() === '';
  return (
    <search class="history-search">
      <p class="muted clip" role="status">
        {use.busy ? 'Searching…' : outcome?.event === moment.event && outcome.text}
      </p>
      <input
        id="condition"
        aria-label="Condition"
        aria-invalid={problem !== undefined}
        placeholder="Search history, as in distance < 0.1"
        autocomplete="off"
        spellcheck={false}
        value={condition}
        onInput={({ currentTarget }) => {
          setCondition(currentTarget.value);
          setOutcome(undefined);
          use.forget();
        }}
        onKeyDown={({ key, shiftKey }) =>
          key === 'Enter' && !disabled && use.perform(shiftKey ? 'forward' : 'backward')
        }
      />
      <Tool
        icon="back"
        label="Search backward"
        shortcut="Enter"
        disabled={disabled}
        onClick={() => use.perform('backward')}
      />
      <Tool
        icon="forward"
        label="Search forward"
        shortcut="Shift Enter"
        disabled={disabled}
        onClick={() => use.perform('forward')}
      />
      <Tool
        icon="breakpoint"
        label="Break on this condition"
        disabled={disabled}
        onClick={() => use.perform('break')}
      />
      {problem && (
        <div class="popover" role="alert">
          {problem.column !== undefined && <Culprit text={condition} column={problem.column} />}
          <p class="bad">{fieldErrorText(problem)}</p>
        </div>
      )}
    </search>
  );
}
