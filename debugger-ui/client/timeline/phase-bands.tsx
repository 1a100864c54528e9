import type { Phases } from '../../protocol/index.ts';
import { adjust, atEvent } from '../state/address.ts';
import { useScene } from '../state/scene.ts';

const spanText = ({ from, to }: { from: number; to: number }): string =>
  from === to ? `iteration ${from}` : `iterations ${from} to ${to}`;

/** The method's phases under the track, with a line below the steps that were cascaded. */
export function PhaseBands({ phases: { bands, presolves, cascades } }: { phases: Phases }) {
  const { lastEvent } = useScene().run;
  if (bands.length + presolves.length === 0) return null;
  const percent = (event: number): string =>
    `${(100 * Math.min(event, lastEvent)) / Math.max(1, lastEvent)}%`;
  const between = (first: number, end: number) => ({
    left: percent(first),
    right: percent(Math.max(0, lastEvent - end)),
  });
  return (
    <fieldset class="phases" aria-label="Phases">
      {bands.map((band, k) => (
        <button
          key={band.event}
          type="button"
          class="band clip"
          data-phase={band.phase}
          style={between(band.event, bands[k + 1]?.event ?? lastEvent)}
          title={`${band.phase}, ${spanText(band)}. ${band.summary}`}
          onClick={() => adjust(atEvent(band.event))}
        >
          {band.phase}
        </button>
      ))}
      {cascades.map((cascade) => (
        <span
          key={cascade.event}
          class="cascade"
          style={between(cascade.event, cascade.nextEvent)}
          title={`Defined variables cascaded in ${spanText(cascade)}`}
        />
      ))}
      {presolves.map(({ event, summary }) => (
        <button
          key={event}
          type="button"
          class="presolve"
          style={{ left: percent(event) }}
          aria-label="Go to presolve"
          title={summary}
          onClick={() => adjust({ ...atEvent(event), view: 'step' })}
        >
          P
        </button>
      ))}
    </fieldset>
  );
}
