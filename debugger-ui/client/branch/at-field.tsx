import { useId } from 'preact/hooks';
import { adjust, atIteration } from '../state/address.ts';
import { useScene } from '../state/scene.ts';

/** Where the branch begins. It is the timeline's iteration, and moves the timeline. */
export function AtField({ passes }: { passes: boolean }) {
  const { run, place, moment } = useScene();
  const id = useId();
  return (
    <div class="field">
      <label for={id}>At iteration</label>
      <input
        id={id}
        type="number"
        inputMode="numeric"
        min={0}
        max={run.lastIteration}
        value={place.iteration ?? moment.iteration}
        onChange={({ currentTarget }) =>
          currentTarget.value &&
          currentTarget.validity.valid &&
          adjust(atIteration(currentTarget.valueAsNumber))
        }
      />
      <p class={passes ? 'bad' : 'muted'}>
        {passes
          ? 'This iteration passes the test, so a new rule alone would change nothing. Go back first.'
          : "The branch shares the history up to this iteration's test, and goes on from there"}
      </p>
    </div>
  );
}
