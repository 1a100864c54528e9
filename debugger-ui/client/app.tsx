import { useLayoutEffect } from 'preact/hooks';
import type { Run } from '../protocol/index.ts';
import { Header } from './header.tsx';
import { Help } from './help.tsx';
import { Breakpoints } from './runs/breakpoints.tsx';
import { DeleteDialog } from './runs/delete-dialog.tsx';
import { RunList } from './runs/run-list.tsx';
import { StartDialog } from './runs/start-dialog.tsx';
import { address, adjust } from './state/address.ts';
import { dialog } from './state/dialog.ts';
import { complaint, connected, runs } from './state/runs.ts';
import { useStore } from './state/store.ts';
import { Empty, ErrorNotice } from './widgets/notices.tsx';
import { Tool } from './widgets/tool.tsx';
import { Workspace } from './workspace.tsx';

export function App() {
  const [all, here, open] = [useStore(runs), useStore(address), useStore(dialog)];
  const run = all?.get(here.run ?? '');
  const shown = [...(all?.values() ?? [])].filter(
    (other) => other === run || here.compare?.includes(other.run),
  );

  useLayoutEffect(() => {
    const newest = [...(all?.values() ?? [])].findLast(({ parent }) => !all?.has(parent ?? ''));
    if (here.run === undefined && newest) adjust({ run: newest.run });
    document.title = run ? `${run.run} · Relinear` : 'Relinear';
  }, [all, here.run]);

  return (
    <div class="app">
      <button type="button" class="button skip" onClick={() => document.querySelector('main')?.focus()}>
        Skip the list of runs
      </button>
      <Header run={run} />
      <aside class="sidebar">
        <RunList all={all} current={run} shown={shown} />
        {run && <Breakpoints key={run.run} run={run} />}
      </aside>
      <main tabIndex={-1}>
        {run ? (
          <Workspace key={`${run.created} ${run.run}`} run={run} shown={shown} address={here} />
        ) : (
          all && <NoRun all={all} wanted={here.run} />
        )}
      </main>
      <Alerts />
      {open === 'help' && <Help />}
      {open === 'start' && <StartDialog />}
      {open === 'delete' && run && <DeleteDialog run={run} />}
    </div>
  );
}

function NoRun({ all, wanted }: { all: ReadonlyMap<string, Run>; wanted?: string }) {
  if (all.size > 0) {
    return wanted === undefined ? null : (
      <Empty title={`There is no run “${wanted}”`}>
        <p>It may have been deleted, or be in another log. Choose a run from the list.</p>
      </Empty>
    );
  }
  return (
    <Empty title="No runs yet">
      <p>
        Start one here, or type <code>relinear run MODEL</code> in this folder. It will appear by itself.
      </p>
      <button type="button" class="button primary" onClick={() => dialog.set('start')}>
        Start a run
      </button>
    </Empty>
  );
}

const LOST = new Error(
  'The debugger does not answer. Start "relinear debug" again, and this page will go on.',
);

function Alerts() {
  const [isConnected, error] = [useStore(connected), useStore(complaint)];
  if (isConnected && !error) return null;
  return (
    <div class="alerts row">
      <ErrorNotice error={isConnected ? error : LOST} />
      {isConnected && <Tool icon="close" label="Dismiss" onClick={() => complaint.set(undefined)} />}
    </div>
  );
}
