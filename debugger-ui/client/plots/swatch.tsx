import { seriesStyle } from './canvas.ts';

/** A sample of a run's line. */
export function Swatch({ position }: { position: number }) {
  const { variable, dash } = seriesStyle(position);
  return (
    <svg class="icon" width="18" height="12" aria-hidden="true">
      <path
        d="M0 6h18"
        stroke={`var(${variable})`}
        stroke-width="2"
        stroke-dasharray={dash.join(' ')}
        stroke-linecap="butt"
      />
    </svg>
  );
}
