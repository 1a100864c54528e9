import { useErrorBoundary, useLayoutEffect } from 'preact/hooks';
import type { Run } from '../protocol/index.ts';
import { WhyPanel } from './analysis/why-panel.tsx';
import { api } from './api.ts';
import { Inspector } from './inspector.tsx';
import { Plots } from './plots/plots.tsx';
import { type Address, atEvent, go } from './state/address.ts';
import { SceneContext } from './state/scene.ts';
import { momentAt, placeIn } from './state/travel.ts';
import { useRequest } from './state/use-request.ts';
import { Timeline } from './timeline/timeline.tsx';
import { Empty } from './widgets/notices.tsx';

interface WorkspaceProps {
  readonly run: Run;
  readonly shown: readonly Run[];
  readonly address: Address;
}

/** Until the user pins something, the plots show the first iterative variable, unless every variable is one. */
function useFirstPins({ run, isLinearised, iterations }: Run): string[] {
  const first = () => api('GET /api/variables', { run, kind: ['iterative'], limit: 1 });
  const { data } = useRequest(isLinearised ? undefined : first, [iterations > 0]);
  return data?.rows.flatMap(({ series }) => series ?? []) ?? [];
}

export function Workspace({ run, shown, address }: WorkspaceProps) {
  const place = placeIn(run, address);
  const [crash, recover] = useErrorBoundary((thrown) => reportError(thrown));
  useLayoutEffect(recover, [address]);
  const { data: moment, error = crash } = useRequest(() => momentAt(run, place), [place, run.head]);
  const diagnosis = useRequest(
    run.status === 'running' ? undefined : () => api('GET /api/findings', { run: run.run }),
    [run.head],
  );
  const comparison = useRequest(
    shown.length > 1 ? () => api('GET /api/compare', { run: shown.map((other) => other.run) }) : undefined,
    shown.map((other) => [other.run, other.head, other.status]),
  );
  const firstPins = useFirstPins(run);

  if (error) {
    return (
      <Empty title="This event cannot be shown">
        <p role="alert">{error.message}</p>
        <button type="button" class="button" onClick={() => go(atEvent(0))}>
          Go to the first event
        </button>
      </Empty>
    );
  }
  if (!moment) return null;
  const scene = { address, run, shown, place, moment, diagnosis, comparison, pins: address.pin ?? firstPins };
  return (
    <SceneContext.Provider value={scene}>
      <Timeline />
      <div class="panes">
        {address.why === undefined ? <Plots /> : <WhyPanel name={address.why} />}
        <Inspector />
      </div>
    </SceneContext.Provider>
  );
}
