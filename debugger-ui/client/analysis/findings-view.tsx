import type { Finding } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { numberText, sentenceCase } from '../format.ts';
import { type Address, atIteration, hrefOf } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { openBranch } from '../state/travel.ts';
import { useAction } from '../state/use-action.ts';
import { Icon } from '../widgets/icon.tsx';
import { Empty, ErrorNotice } from '../widgets/notices.tsx';
import { showEvidence } from './evidence.ts';
import { Fix } from './fix.tsx';

export function FindingsView() {
  const { run, diagnosis } = useScene();
  if (run.status === 'running') {
    return (
      <Empty title="The run is still going">
        <p>It will be diagnosed when it ends or is paused.</p>
      </Empty>
    );
  }
  if (diagnosis.error) return <ErrorNotice error={diagnosis.error} />;
  if (!diagnosis.data) return <p class="empty">Reading the log…</p>;
  const { findings } = diagnosis.data;
  if (findings.length === 0) {
    return (
      <Empty title="No fault found">
        <p>The log shows no cycle, oscillation, divergence, creep, early stop or other trouble.</p>
      </Empty>
    );
  }
  return (
    <div class="sheet stack" aria-busy={diagnosis.stale} data-overdue={diagnosis.overdue}>
      {findings.map((finding, position) => (
        <FindingCard
          key={position}
          finding={finding}
          position={position}
          isCause={position === 0 && findings.length > 1}
        />
      ))}
      {findings.flatMap(({ branches }) => branches).length > 1 && <Fix />}
    </div>
  );
}

const NAMES_SHOWN = 8;

function FindingCard({
  finding,
  position,
  isCause,
}: {
  finding: Finding;
  position: number;
  isCause: boolean;
}) {
  const scene = useScene();
  const { kind, iteration, message, remedy, branches, evidence } = finding;
  const attempt = useAction(async (branch: number) =>
    openBranch(await api('POST /api/remedy', { run: scene.run.run, finding: position, branch })),
  );
  const links = (names: readonly string[], target: (name: string) => Address) => [
    ...names.slice(0, NAMES_SHOWN).map((name) => (
      <a key={name} class="chip" href={hrefOf({ ...atIteration(evidence.to), ...target(name) })}>
        <span class="clip">{name}</span>
      </a>
    )),
    names.length > NAMES_SHOWN && `and ${names.length - NAMES_SHOWN} more`,
  ];
  return (
    <article class="card stack" aria-label={kind}>
      <header class="row">
        <h2 class="bad">
          <Icon name="warning" /> {sentenceCase(kind.replace('-', ' '))}
        </h2>
        <span class="muted grow">
          from iteration {iteration}
          {isCause && ' · the likely cause'}
        </span>
        <button type="button" class="button" onClick={() => showEvidence(scene, finding)}>
          Show the evidence
        </button>
      </header>
      <p>{message}</p>
      <p class="row wrap muted">
        {links(evidence.variables, (name) => ({ why: name, whyAt: evidence.to }))}
        {links(evidence.rows, (row) => ({ view: 'lp', row }))}
        {links(evidence.columns, (column) => ({ view: 'lp', column }))}
        {Object.entries(evidence.numbers)
          .map(
            ([name, value]) =>
              `${name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)} ${numberText(value, 4)}`,
          )
          .join(' · ')}
      </p>
      <p class="remedy">{remedy}</p>
      {branches.map(({ description, command, at }, branch) => (
        <div key={command} class="row">
          <button
            type="button"
            class={position === 0 && branch === 0 ? 'button primary' : 'button'}
            aria-label={`Try: ${description}`}
            title={command}
            disabled={attempt.busy}
            onClick={() => attempt.perform(branch)}
          >
            <Icon name="branch" />
            Try
          </button>
          <p>
            {description} <span class="muted">· branches at {at}</span>
          </p>
        </div>
      ))}
      <ErrorNotice error={attempt.error} />
    </article>
  );
}
