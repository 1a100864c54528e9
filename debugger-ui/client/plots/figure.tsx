import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { showFinding } from '../analysis/evidence.ts';
import { WhyNumber } from '../analysis/why-number.tsx';
import { numberText } from '../format.ts';
import { atIteration, go } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { Tool } from '../widgets/tool.tsx';
import { type Line, valueAt } from './line.ts';
import { LinePlot } from './line-plot.tsx';
import { togglePin } from './pin.tsx';
import { describeKey } from './series-names.ts';
import { Swatch } from './swatch.tsx';
import type { Curves } from './use-curves.ts';

interface FigureProps {
  readonly seriesKey: string;
  readonly curves: Curves;
}

/** A heading has room for this many runs' values. */
const MOST_READINGS = 2;

/** One quantity's plot, under its name and its value at the timeline or the pointer. */
export function Figure({ seriesKey, curves: { byKey, span, loading, exact } }: FigureProps) {
  const lines = byKey.get(seriesKey);
  const scene = useScene();
  const { address, run, moment, pins, diagnosis, comparison } = scene;
  const [hovered, setHovered] = useState<number>();
  const figure = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (address.pin?.at(-1) === seriesKey) figure.current?.scrollIntoView({ block: 'nearest' });
  }, [address.pin?.at(-1)]);
  const { name, note, log, why } = describeKey(seriesKey);
  const findings = diagnosis.data?.findings ?? [];
  const marks = {
    iteration: moment.iteration,
    value: exact.get(seriesKey) ?? undefined,
    findings: findings.map(({ iteration, evidence: { from, to } }) => ({ iteration, from, to })),
    partings: comparison.data?.runs.flatMap(({ parting }) => parting?.iteration ?? []).slice(0, 5) ?? [],
  };
  const iteration = hovered ?? moment.iteration;
  const tolerance = lines?.find(({ current }) => current)?.tolerances?.at(-1);
  const caption = tolerance === undefined ? note : `${note}, tolerance ${numberText(tolerance)}`;
  const digits = log ? 3 : undefined;
  const readings = (lines ?? [])
    .filter((line) => line.current || (lines as Line[]).length <= MOST_READINGS)
    .map((line) => ({
      line,
      value: valueAt(line, iteration) ?? (line.current && hovered === undefined ? marks.value : undefined),
    }))
    .filter(({ value }) => value !== undefined);

  const pick = (picked: number, onMarks: boolean): void => {
    const near = (at: number): boolean => Math.abs(at - picked) <= (span[1] - span[0]) / 50;
    const finding = onMarks && findings.find((candidate) => near(candidate.iteration));
    if (finding) showFinding(scene, finding);
    else go(atIteration(Math.min(picked, run.lastIteration)));
  };

  return (
    <figure ref={figure} class="figure" aria-label={`${name} ${note}`.trim()}>
      <figcaption class="row">
        <span class="clip grow" title={name}>
          <strong>{name}</strong>{' '}
          <span class="muted">{hovered === undefined ? caption : `at iteration ${hovered}`}</span>
        </span>
        {readings.map(({ line, value }) => (
          <span key={line.position} class="reading row">
            {scene.shown.length > 1 && <Swatch position={line.position} />}
            {line.current && why ? (
              <WhyNumber name={why} at={iteration} value={value} digits={digits} tabbable />
            ) : (
              numberText(value, digits)
            )}
          </span>
        ))}
        {pins.includes(seriesKey) && (
          <Tool icon="close" label={`Unpin ${name}`} onClick={() => togglePin(pins, seriesKey)} />
        )}
      </figcaption>
      {lines ? (
        <LinePlot
          lines={lines}
          log={log}
          span={span}
          marks={marks}
          onHover={setHovered}
          onPick={pick}
          onZoom={(from, to) => go({ from, to })}
        />
      ) : (
        <p class="blank muted">{loading ? '' : 'No values'}</p>
      )}
    </figure>
  );
}
