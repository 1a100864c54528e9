import { Fragment } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Run } from '../../protocol/index.ts';
import { dialog } from '../state/dialog.ts';
import { openRun } from '../state/travel.ts';
import { Icon } from '../widgets/icon.tsx';
import { RunRow } from './run-row.tsx';
import { treeOf } from './tree.ts';

interface RunListProps {
  readonly all?: ReadonlyMap<string, Run>;
  readonly current?: Run;
  readonly shown: readonly Run[];
}

const FILTER_FROM = 12;
/** The list is drawn again at every step, so a log of thousands shows this many at a time. */
const PAGE = 100;
/** The most that one comparison takes. */
const MOST_COMPARED = 100;

export function RunList({ all, current, shown }: RunListProps) {
  const [filter, setFilter] = useState('');
  const [length, setLength] = useState(PAGE);
  const tree = useMemo(() => treeOf(all), [all]);
  const matching = tree.filter(({ run }) =>
    [run.run, run.model, run.rule, run.status].join(' ').toLowerCase().includes(filter.toLowerCase()),
  );
  const rows = matching.filter(({ run }, k) => k < length || shown.includes(run));

  const compareGroup = (group: string): void => {
    const [first, ...others] = tree.flatMap(({ run }) => (run.group === group ? run.run : []));
    openRun(first, { compare: others.slice(0, MOST_COMPARED - 1), view: 'compare' });
  };

  return (
    <nav class="runs" aria-label="Runs">
      <header class="row">
        <h2 class="grow">Runs</h2>
        <button type="button" class="button" title="Key: n" onClick={() => dialog.set('start')}>
          <Icon name="plus" />
          New run
        </button>
      </header>
      {(tree.length >= FILTER_FROM || filter) && (
        <input
          type="search"
          aria-label="Filter runs"
          placeholder="Filter by name, rule or status"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      )}
      <ul>
        {rows.map(({ run, depth }, k) => (
          <Fragment key={run.run}>
            {run.group !== null && !rows.slice(0, k).some((above) => above.run.group === run.group) && (
              <li class="group row muted">
                <span class="clip grow">{run.group}</span>
                <button type="button" class="link" onClick={() => compareGroup(run.group as string)}>
                  Compare all
                </button>
              </li>
            )}
            <RunRow run={run} depth={filter ? 0 : depth} current={current} shown={shown} />
          </Fragment>
        ))}
        {rows.length < matching.length && (
          <li class="group">
            <button type="button" class="link" onClick={() => setLength(length + PAGE)}>
              Show more of {matching.length}
            </button>
          </li>
        )}
        {filter && rows.length === 0 && <li class="empty">No run matches.</li>}
      </ul>
    </nav>
  );
}
