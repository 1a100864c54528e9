import { SHORTCUTS } from './keys.ts';
import { closeDialog } from './state/dialog.ts';
import { Dialog } from './widgets/dialog.tsx';

const CAPS: Readonly<Record<string, string>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

const capOf = (key: string): string =>
  key
    .split('+')
    .map((part) => CAPS[part] ?? part)
    .join(' ');

export function Help() {
  return (
    <Dialog title="Keys" onClose={closeDialog}>
      <div class="shortcuts">
        {Object.entries(SHORTCUTS).map(([group, shortcuts]) => (
          <section key={group} class="stack">
            <h3>{group}</h3>
            {shortcuts.map(({ does, keys }) => (
              <p key={does} class="row">
                <span class="grow">{does}</span>
                {(keys.length > 2 ? [`${keys[0]} to ${keys.at(-1)}`] : keys).map((key) => (
                  <kbd key={key}>{capOf(key)}</kbd>
                ))}
              </p>
            ))}
          </section>
        ))}
      </div>
      <p class="muted">
        Click a number to see why it has its value, a plot to go to that iteration, or a step of the chart to
        break there. Drag across a plot to zoom.
      </p>
    </Dialog>
  );
}
