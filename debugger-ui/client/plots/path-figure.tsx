import type { ComponentChildren } from 'preact';
import type { Run } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { atIteration, go } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { useRequest } from '../state/use-request.ts';
import { ErrorNotice } from '../widgets/notices.tsx';
import { drawnFrom } from './line.ts';
import { PathPlot, type Trail } from './path-plot.tsx';
import { finite, MOST_OVERLAID } from './use-curves.ts';

interface PathFigureProps {
  readonly x: string;
  readonly y: string;
  /** The heading. */
  readonly children: ComponentChildren;
}

export function PathFigure({ x, y, children }: PathFigureProps) {
  const { address, run, shown, moment } = useScene();
  const { from, to } = address;
  const overlaid = shown.filter((other, k) => k < MOST_OVERLAID || other === run);
  const load = async (other: Run): Promise<Trail> => {
    const path = await api('GET /api/path', { run: other.run, x, y, from, to });
    const points = path.iterations.flatMap((iteration, k) => {
      const [across, up] = [finite(path.x[k]), finite(path.y[k])];
      return across === null || up === null ? [] : { iteration, x: across, y: up };
    });
    return {
      position: shown.indexOf(other),
      current: other === run,
      from: drawnFrom(other, overlaid),
      points,
    };
  };
  const { data, error } = useRequest(
    () => Promise.all(overlaid.map(load)),
    [overlaid.map((other) => [other.run, other.head]), x, y, from, to],
  );
  return (
    <figure class="figure path" aria-label="Path">
      <figcaption class="row">{children}</figcaption>
      <ErrorNotice error={error} />
      {data?.some(({ points }) => points.length > 0) ? (
        <PathPlot trails={data} iteration={moment.iteration} onPick={(picked) => go(atIteration(picked))} />
      ) : (
        <p class="blank muted">{data && 'No values'}</p>
      )}
    </figure>
  );
}
