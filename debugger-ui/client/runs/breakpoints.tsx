import { useState } from 'preact/hooks';
import type { Breakpoint, Run } from '../../protocol/index.ts';
import { breakpointsOf, breakpointText, canGoOn, orComplain, setBreakpoint } from '../state/live.ts';
import { useAction } from '../state/use-action.ts';
import { Icon } from '../widgets/icon.tsx';
import { ErrorNotice } from '../widgets/notices.tsx';
import { Tool } from '../widgets/tool.tsx';

/** A whole number is an iteration, and anything else a condition. */
export function breakpointFrom(text: string): Breakpoint {
  return /^\s*\d+\s*$/.test(text)
    ? { kind: 'iteration', iteration: Number(text) }
    : { kind: 'condition', condition: text.trim() };
}

export function Breakpoints({ run }: { run: Run }) {
  const [text, setText] = useState('');
  const add = useAction(async (event: Event) => {
    event.preventDefault();
    if (text.trim()) await setBreakpoint(run, breakpointFrom(text), true);
    setText('');
  });
  const hit = run.live?.hit && breakpointText(run.live.hit);
  const hasEnded = run.status !== 'running' && !canGoOn(run);
  return (
    <section class="breakpoints stack" aria-label="Breakpoints">
      <h2>Breakpoints</h2>
      {breakpointsOf(run).map((breakpoint) => {
        const words = breakpointText(breakpoint);
        const remove = () => orComplain(setBreakpoint(run, breakpoint, false));
        return (
          <p key={words} class="row">
            <Icon name="breakpoint" />
            <span class="clip grow" title={words}>
              {words}
            </span>
            {words === hit && <span class="chip bad">{run.live?.notice ? 'error' : 'hit'}</span>}
            <Tool icon="close" label={`Remove the breakpoint ${words}`} onClick={remove} />
          </p>
        );
      })}
      <form class="stack" onSubmit={add.perform}>
        <input
          aria-label="New breakpoint"
          aria-invalid={add.error !== undefined}
          placeholder="A condition or an iteration"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => {
            setText(currentTarget.value);
            add.forget();
          }}
        />
        <ErrorNotice error={add.error} />
      </form>
      <p class="muted">
        {hasEnded && breakpointsOf(run).length > 0
          ? 'This run has ended. They will apply to a branch.'
          : 'Or click a step in the chart.'}
      </p>
    </section>
  );
}
