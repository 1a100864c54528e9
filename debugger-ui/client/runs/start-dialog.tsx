import { useState } from 'preact/hooks';
import { api } from '../api.ts';
import { closeDialog } from '../state/dialog.ts';
import { welcome } from '../state/runs.ts';
import { openRun } from '../state/travel.ts';
import { useAction } from '../state/use-action.ts';
import { useRequest } from '../state/use-request.ts';
import { Dialog } from '../widgets/dialog.tsx';
import { CheckField, SelectField, TextField } from '../widgets/fields.tsx';
import { ErrorNotice } from '../widgets/notices.tsx';
import { breakpointFrom } from './breakpoints.tsx';

export function StartDialog() {
  const about = useRequest(() => api('GET /api/about', {}), []);
  const models = about.data?.models ?? [];
  const [chosen, setChosen] = useState<string>();
  const [name, setName] = useState('');
  const [breakAt, setBreakAt] = useState('');
  const [paused, setPaused] = useState(false);
  const model = models.find((candidate) => candidate.name === chosen) ?? models[0];

  const start = useAction(async (event: Event) => {
    event.preventDefault();
    const breakpoints = breakAt.trim() ? [breakpointFrom(breakAt)] : [];
    const request = { model: model.name, name: name.trim() || undefined, paused, breakpoints };
    const run = await api('POST /api/start', request);
    welcome(run);
    closeDialog();
    openRun(run.run, { view: undefined, compare: undefined });
  });

  return (
    <Dialog title="Start a run" onClose={closeDialog}>
      <ErrorNotice error={about.error} />
      {model && (
        <form class="stack" onSubmit={start.perform}>
          <SelectField
            label="Model"
            options={models.map((option) => option.name)}
            value={model.name}
            hint={model.summary}
            focused
            onChange={setChosen}
          />
          <TextField label="Name" placeholder="Numbered after the model" value={name} onChange={setName} />
          <TextField
            label="Break at"
            placeholder="An iteration, or a condition such as octane > 84.8"
            value={breakAt}
            onChange={setBreakAt}
          />
          <CheckField label="Start paused" value={paused} onChange={setPaused} />
          <ErrorNotice error={start.error} />
          <div class="row">
            <p class="muted grow">
              For a model of your own, use <code>relinear debug MODEL</code>.
            </p>
            <button type="submit" class="button primary" disabled={start.busy}>
              Start
            </button>
          </div>
        </form>
      )}
    </Dialog>
  );
}
