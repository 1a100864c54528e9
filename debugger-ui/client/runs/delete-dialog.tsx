import type { Run } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { go, LATEST } from '../state/address.ts';
import { closeDialog } from '../state/dialog.ts';
import { runs } from '../state/runs.ts';
import { openRun } from '../state/travel.ts';
import { useAction } from '../state/use-action.ts';
import { Dialog } from '../widgets/dialog.tsx';
import { ErrorNotice } from '../widgets/notices.tsx';
import { treeOf } from './tree.ts';

export function DeleteDialog({ run }: { run: Run }) {
  const remove = useAction(async () => {
    const others = treeOf(runs.value).flatMap((row) => (row.run.run === run.run ? [] : row.run.run));
    await api('POST /api/delete', { run: run.run });
    closeDialog();
    const next = others.find((name) => name === run.parent) ?? others[0];
    if (next === undefined) go({ run: undefined, ...LATEST });
    else openRun(next, { compare: undefined });
  });
  return (
    <Dialog title="Delete this run?" onClose={closeDialog}>
      <div class="stack">
        <p>“{run.run}” will be gone for good. Its branches stay whole.</p>
        <ErrorNotice error={remove.error} />
        <div class="row">
          <button type="button" class="button primary" disabled={remove.busy} onClick={remove.perform}>
            Delete
          </button>
          <button type="button" class="button" onClick={closeDialog}>
            Keep it
          </button>
        </div>
      </div>
    </Dialog>
  );
}
