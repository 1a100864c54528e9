import { solverText } from '../../machine/solvers/none.ts';
import type { Run } from '../protocol/index.ts';
import { LiveControls } from './runs/live-controls.tsx';
import { StatusChip } from './runs/status.tsx';
import { go } from './state/address.ts';
import { dialog } from './state/dialog.ts';
import { toggleTheme } from './state/theme.ts';
import { Icon } from './widgets/icon.tsx';
import { Tool } from './widgets/tool.tsx';

export function Header({ run }: { run?: Run }) {
  const spec = run && [run.model, run.rule, solverText(run.solver)].join(' · ');
  const file = run?.model.split(/[\\/]/).at(-1);
  return (
    <header class="masthead row">
      <span class="brand">Relinear</span>
      <div class="row grow">
        {run && (
          <>
            <h1 class="clip">{run.run}</h1>
            <StatusChip status={run.status} />
            <span class="muted clip grow" title={spec}>
              {file} · {run.rule} · {solverText(run.solver)}
            </span>
            <LiveControls run={run} />
            <button
              type="button"
              class="button primary"
              title="Key: b"
              onClick={() => go({ view: 'branch' })}
            >
              <Icon name="branch" />
              Branch from here
            </button>
            <Tool icon="bin" label="Delete this run" onClick={() => dialog.set('delete')} />
          </>
        )}
      </div>
      <Tool icon="theme" label="Light or dark" shortcut="t" onClick={toggleTheme} />
      <Tool icon="help" label="Keys and help" shortcut="?" onClick={() => dialog.set('help')} />
    </header>
  );
}
