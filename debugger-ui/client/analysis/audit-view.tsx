import type { Audit } from '../../protocol/index.ts';
import { api, linkTo } from '../api.ts';
import { countText } from '../format.ts';
import { atEvent, hrefOf } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { useKept } from '../state/use-kept.ts';
import { useTask } from '../state/use-task.ts';
import { Budget, useMaxPasses } from '../widgets/budget.tsx';
import { Toggle } from '../widgets/filters.tsx';
import { Icon } from '../widgets/icon.tsx';
import { Empty, ErrorNotice } from '../widgets/notices.tsx';
import { submitTo, TaskButton } from '../widgets/task-button.tsx';

const OUTCOMES = {
  passed: { icon: 'passed', tone: 'good', words: 'passed' },
  failed: { icon: 'close', tone: 'bad', words: 'failed' },
  'not-made': { icon: 'warning', tone: 'bad', words: 'not made' },
  'not-applicable': { icon: 'dash', tone: 'muted', words: 'no need' },
} as const;

const VERDICTS = {
  passed: 'The audit passed',
  failed: 'The audit failed',
  incomplete: 'The audit is incomplete',
};

export function AuditView() {
  const { run } = useScene();
  const task = useTask<Audit>('audit');
  const [form, kept] = useKept('audit', { crossCheck: false, expect: '' });
  const maxPasses = useMaxPasses('audit');
  const options = { crossCheck: form.crossCheck, expect: form.expect.trim() || undefined, maxPasses };
  const audit = () =>
    task.start((subject, signal) => api('POST /api/audit', { ...subject, ...options }, signal));
  return (
    <div class="sheet stack">
      <form class="row" onSubmit={submitTo(audit)}>
        <TaskButton task={task} primary>
          Audit this run
        </TaskButton>
        <Toggle
          label="Cross-check with another solver"
          value={form.crossCheck}
          onChange={(crossCheck) => kept.set({ ...form, crossCheck })}
        />
        <input
          class="grow"
          aria-label="Expected head hash"
          placeholder="Expected head hash"
          spellcheck={false}
          value={form.expect}
          onInput={({ currentTarget }) => kept.set({ ...form, expect: currentTarget.value })}
        />
        <a
          class="button"
          href={linkTo('GET /api/report', { run: run.run, ...options })}
          download
          title="One page, for someone with nothing installed"
        >
          <Icon name="download" />
          Report
        </a>
      </form>
      {run.isRunnable && <Budget purpose="audit" work={[{ of: 'audit' }]} />}
      <ErrorNotice error={task.error} />
      {task.result && <Verdict audit={task.result} />}
      {!task.result && !task.cancel && !task.error && (
        <Empty title="Not audited yet">
          <p>
            An audit checks the hash chain and every transition, certifies each LP's answer by arithmetic,
            runs the stored model again, and puts the final point to the model's own test.
          </p>
        </Empty>
      )}
    </div>
  );
}

function Verdict({ audit: { verdict, head, events, needsTrust, checks } }: { audit: Audit }) {
  const { run } = useScene();
  return (
    <>
      <div role="status">
        <h2 class={verdict === 'passed' ? 'good' : 'bad'}>{VERDICTS[verdict]}</h2>
        <p class="muted">
          {countText(events, 'event')}, head <code>{head}</code>
        </p>
        {head !== run.head && <p class="bad">The run has gone on since. Audit it again.</p>}
        {needsTrust && (
          <p>
            This log holds someone else's code. To let it run, start <code>relinear debug --trust</code>.
          </p>
        )}
      </div>
      <ul class="checks" aria-label="Checks">
        {checks.map(({ name, title, outcome, message, notes, mismatch }) => (
          <li key={name}>
            <span class={OUTCOMES[outcome].tone}>
              <Icon name={OUTCOMES[outcome].icon} /> {OUTCOMES[outcome].words}
            </span>
            <div>
              <h3>{title}</h3>
              <p>{message}</p>
              {notes.map((note) => (
                <p key={note} class="muted">
                  {note}
                </p>
              ))}
              {mismatch && (
                <dl class="facts problem">
                  <dt>Where</dt>
                  <dd>
                    <a href={hrefOf({ ...atEvent(mismatch.event), view: 'events' })}>
                      Event {mismatch.event}
                    </a>
                    , in {mismatch.field}
                  </dd>
                  <dt>Expected</dt>
                  <dd class="mono">{mismatch.expected}</dd>
                  <dt>Found</dt>
                  <dd class="mono">{mismatch.found}</dd>
                </dl>
              )}
            </div>
          </li>
        ))}
      </ul>
    </>
  );
}
