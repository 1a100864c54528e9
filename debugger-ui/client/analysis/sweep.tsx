import { useState } from 'preact/hooks';
import type { Comparison, RuleChoice } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { isComplete } from '../branch/draft.ts';
import { address, go } from '../state/address.ts';
import { complaint } from '../state/runs.ts';
import { useScene } from '../state/scene.ts';
import { toggled } from '../state/travel.ts';
import { useRequest } from '../state/use-request.ts';
import { useTask } from '../state/use-task.ts';
import { Toggle } from '../widgets/filters.tsx';
import { ErrorNotice } from '../widgets/notices.tsx';
import { submitTo, TaskButton } from '../widgets/task-button.tsx';

/** A rule that cannot drive the model sits the race out, and the user is told why. */
async function sift(names: readonly string[], origin: { run: string; at: number }) {
  const rules: RuleChoice[] = [];
  const objections: string[] = [];
  for (const rule of names.map((name) => ({ name, parameters: {} }))) {
    const { problem } = await api('POST /api/rule-check', { ...origin, rule });
    if (problem) objections.push(problem.error);
    else rules.push(rule);
  }
  return { rules, objections };
}

/** A branch for each of several rules, with their default parameters. */
export function Sweep() {
  const { run, moment } = useScene();
  const task = useTask<Comparison>('sweep');
  const [unticked, setUnticked] = useState<string[]>([]);
  const { data } = useRequest(() => api('GET /api/rules', { run: run.run }), []);
  const offered = (data?.rules ?? [])
    .filter(
      (rule) =>
        rule.name !== moment.settings.rule.name && isComplete({ name: rule.name, parameters: {} }, rule),
    )
    .map(({ name }) => name);
  const [at, setAt] = useState<'start' | 'here'>('start');
  if (offered.length === 0) return null;

  const race = () =>
    task.start(async (subject, signal) => {
      const origin = { run: run.run, at: at === 'start' ? 0 : moment.iteration };
      const { rules, objections } = await sift(
        offered.filter((name) => !unticked.includes(name)),
        origin,
      );
      if (rules.length === 0) throw new Error(objections[0] ?? 'Tick at least one rule.');
      const comparison = await api('POST /api/sweep', { ...subject, ...origin, rules }, signal);
      if (address.value.run === run.run) go({ compare: comparison.runs.slice(1).map((row) => row.run) });
      if (objections.length > 0) complaint.set(new Error(objections.join('\n')));
      return comparison;
    });
  return (
    <form class="card stack" aria-label="Race rules" onSubmit={submitTo(race)}>
      <h2>Race other rules against this run</h2>
      <div class="row wrap spaced">
        {offered.map((name) => (
          <Toggle
            key={name}
            label={name}
            value={!unticked.includes(name)}
            onChange={() => setUnticked(toggled(unticked, name))}
          />
        ))}
      </div>
      <div class="row">
        <TaskButton task={task} primary>
          Make a branch for each
        </TaskButton>
        <select
          aria-label="From"
          value={at}
          onChange={({ currentTarget }) => setAt(currentTarget.value as typeof at)}
        >
          <option value="start">from the start</option>
          <option value="here">from iteration {moment.iteration}</option>
        </select>
      </div>
      <ErrorNotice error={task.error} />
    </form>
  );
}
