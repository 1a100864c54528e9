import type { Control, Run } from '../../protocol/index.ts';
import { canGoOn, control, isDriven } from '../state/live.ts';
import { Icon, type IconName } from '../widgets/icon.tsx';

export function LiveControls({ run }: { run: Run }) {
  const [halted, driven] = [canGoOn(run), isDriven(run)];
  if (!halted && !driven) {
    return run.status === 'running' ? <span class="muted">in another process</span> : null;
  }
  const button = (
    action: Control['action'],
    icon: IconName,
    text: string,
    hint: string,
    enabled: boolean,
  ) => (
    <button
      type="button"
      class="button"
      title={hint}
      // Not `disabled`, which would take the keyboard away for the moment that a step lasts.
      aria-disabled={!enabled}
      onClick={() => enabled && control(run, action)}
    >
      <Icon name={icon} />
      {text}
    </button>
  );
  return (
    <fieldset class="live row" aria-label="Live control">
      {driven
        ? button('pause', 'pause', 'Pause', 'Pause after the step in hand (c)', true)
        : button('continue', 'play', 'Continue', 'Go on to a breakpoint or the end (c)', true)}
      {button('step', 'step', 'Step', 'Take one step (s)', halted)}
      {button('iterate', 'advance', 'Iterate', 'Go on to the next test (i)', halted)}
      {button('stop', 'stop', 'Stop', 'Stop at once, even inside a step (x)', driven)}
    </fieldset>
  );
}
