import { go } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { Icon } from '../widgets/icon.tsx';
import { ErrorNotice } from '../widgets/notices.tsx';
import { Figure } from './figure.tsx';
import { PathFigure } from './path-figure.tsx';
import { describeKey } from './series-names.ts';
import { MOST_OVERLAID, useCurves } from './use-curves.ts';

export function Plots() {
  const { address, run, shown, pins } = useScene();
  const curves = useCurves(['objective', 'criteria', ...pins]);
  const { byKey, span, error } = curves;
  const criteria = [...byKey.keys()].filter((key) => key.startsWith('criterion:'));
  const [x, y] = pins.slice(-2);
  // A run that has been through a pass and has no objective will not get one.
  const lacksObjective = run.objective === null && run.lastIteration > 0 && !byKey.has('objective');
  const hasRejections = byKey
    .get('objective')
    ?.some(({ current, rejected }) => current && rejected.length > 0);

  return (
    <section class="side-pane" aria-label="Plots">
      <header class="row">
        <h2>Over iterations</h2>
        <span class="muted clip grow">
          {shown.length > MOST_OVERLAID && `the first ${MOST_OVERLAID} runs `}
          {hasRejections && (
            <>
              <span class="bad">✕</span> step rejected
            </>
          )}
        </span>
        {(address.from ?? address.to) !== undefined && (
          <button
            type="button"
            class="chip"
            title="Zoom out"
            onClick={() => go({ from: undefined, to: undefined })}
          >
            {span[0]} to {span[1]} <Icon name="close" />
          </button>
        )}
      </header>
      <div class="figures">
        <ErrorNotice error={error} />
        {[...new Set([...(lacksObjective ? [] : ['objective']), ...criteria, ...pins])].map((key) => (
          <Figure key={key} seriesKey={key} curves={curves} />
        ))}
        {!run.isLinearised && y !== undefined && (
          <PathFigure x={x} y={y}>
            <span class="clip">
              <strong>{describeKey(y).name}</strong> <span class="muted">against</span>{' '}
              <strong>{describeKey(x).name}</strong>
            </span>
          </PathFigure>
        )}
      </div>
    </section>
  );
}
