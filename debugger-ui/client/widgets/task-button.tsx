import type { ComponentChildren } from 'preact';
import type { Task } from '../state/use-task.ts';

interface TaskButtonProps {
  readonly task: Pick<Task<unknown>, 'cancel' | 'done' | 'total'>;
  readonly primary?: boolean;
  /** For a second task in a form, which does not submit it. */
  readonly onStart?: () => void;
  readonly children: ComponentChildren;
}

/** Submits its form, and while the work goes on shows how far it is and cancels it. */
export function TaskButton({ task: { cancel, done, total }, primary, onStart, children }: TaskButtonProps) {
  const stop = (event: Event): void => {
    event.preventDefault();
    cancel?.();
  };
  return (
    <>
      <button
        type={onStart ? 'button' : 'submit'}
        class={primary && !cancel ? 'button primary' : 'button'}
        onClick={cancel ? stop : onStart}
      >
        {cancel ? 'Cancel' : children}
      </button>
      {cancel && (total ? <progress max={total} value={done} /> : <progress />)}
    </>
  );
}

/** A form's `onSubmit`. */
export const submitTo = (work: () => unknown) => (event: Event) => {
  event.preventDefault();
  work();
};
