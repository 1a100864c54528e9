import { useState } from 'preact/hooks';
import type { MapCell } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { countText, numberText, statusText } from '../format.ts';
import { seriesStyle } from '../plots/canvas.ts';
import { orComplain } from '../state/live.ts';
import { welcome } from '../state/runs.ts';
import { useScene } from '../state/scene.ts';
import { openRun } from '../state/travel.ts';
import { Choices } from '../widgets/choices.tsx';

export const MAP_SIZE = 11;

const SHADES = [
  ['iterations', 'Iterations'],
  ['answer', 'Answer'],
] as const;
const MOVES: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const passes = ({ status, violation }: MapCell): boolean => status === 'converged' && violation === null;

function cellText({ values, status, iterations, objective, violation }: MapCell): string {
  const where = Object.entries(values).map(([name, value]) => `${name} = ${numberText(value, 5)}`);
  const outcome = `${statusText(status)} after ${countText(iterations, 'iteration')}, objective ${numberText(objective)}`;
  return `${where.join(', ')}: ${violation?.message ?? outcome}`;
}

/** Outcomes over two quantities. A cell opens its case as a run. */
export function MapGrid({ x, y, cells }: { x: string; y: string; cells: readonly MapCell[] }) {
  const { run } = useScene();
  const [shade, setShade] = useState<(typeof SHADES)[number][0]>('iterations');
  const [pointed, setPointed] = useState<MapCell>();
  const hasAnswers = cells.some(({ answer }) => (answer ?? 0) > 1);
  const byAnswer = hasAnswers && shade === 'answer';
  const most = Math.max(1, ...cells.filter(passes).map(({ iterations }) => iterations));
  const columns = new Map(cells.map((cell) => [cell.column, cell.values[x]]));
  const rows = new Map(cells.map((cell) => [cell.row, cell.values[y]]));
  const height = Math.max(0, ...rows.keys()) + 1;
  const focusable = pointed && cells.includes(pointed) ? pointed : cells[0];

  const open = async ({ values }: MapCell): Promise<void> => {
    const made = await api('POST /api/case', { run: run.run, values });
    welcome(made);
    openRun(made.run, { view: undefined });
  };
  const moveFrom = ({ column, row }: MapCell, event: KeyboardEvent): void => {
    if (!Object.hasOwn(MOVES, event.key)) return;
    event.preventDefault();
    const [across, up] = MOVES[event.key];
    document.querySelector<HTMLElement>(`[data-cell="${column + across} ${row + up}"]`)?.focus();
  };
  const lookOf = ({ answer, iterations }: MapCell) =>
    byAnswer
      ? { '--hue': `var(${seriesStyle((answer ?? 1) - 1).variable})`, '--depth': '40%' }
      : { '--depth': `${10 + (40 * iterations) / most}%` };

  return (
    <figure class="stack" aria-label="Outcome map">
      <div class="map">
        <span class="axis up clip" style={{ gridRow: `1 / ${height + 1}` }}>
          {y}
        </span>
        {[...rows].map(([row, value]) => (
          <span key={row} class="tick up" style={{ gridArea: `${height - row} / 2` }}>
            {numberText(value, 4)}
          </span>
        ))}
        {cells.map((cell) => (
          <button
            key={`${cell.column} ${cell.row}`}
            type="button"
            class={passes(cell) ? 'passes' : 'fails'}
            style={{ gridArea: `${height - cell.row} / ${cell.column + 3}`, ...lookOf(cell) }}
            data-cell={`${cell.column} ${cell.row}`}
            aria-label={cellText(cell)}
            tabIndex={cell === focusable ? 0 : -1}
            onFocus={() => setPointed(cell)}
            onPointerEnter={() => setPointed(cell)}
            onKeyDown={(event) => moveFrom(cell, event)}
            onClick={() => orComplain(open(cell))}
          >
            {passes(cell) ? (byAnswer ? cell.answer : cell.iterations) : '✕'}
          </button>
        ))}
        {[...columns].map(([column, value]) => (
          <span key={column} class="tick" style={{ gridArea: `${height + 1} / ${column + 3}` }}>
            {numberText(value, 4)}
          </span>
        ))}
        <span class="axis clip" style={{ gridArea: `${height + 2} / 3 / auto / span ${columns.size || 1}` }}>
          {x}
        </span>
      </div>
      <figcaption class="row">
        <p class="muted grow">
          {pointed === focusable && pointed
            ? cellText(pointed)
            : `${cells.filter(passes).length} of ${cells.length} pass. Click a case to open it as a run.`}
        </p>
        {hasAnswers ? (
          <Choices label="Show" options={SHADES} value={shade} onChange={setShade} />
        ) : (
          <span class="muted">Numbers are iterations</span>
        )}
      </figcaption>
    </figure>
  );
}
