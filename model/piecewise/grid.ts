import { type Curve, DEFAULT_PIECES } from './curve.ts';

/** A grid of bounded segments is known by its centre and the width of its finest segment. */
export type Focus = { readonly centre: number; readonly width: number };

export function evenGrid({ from, to, pieces = DEFAULT_PIECES }: Curve): number[] {
  return Array.from({ length: pieces + 1 }, (_, k) =>
    k === pieces ? to : from + ((to - from) * k) / pieces,
  );
}

/** Any finer, and rounding would swamp the difference between the slopes of two segments. */
export function finestWidth({ from, to }: Curve, x: number): number {
  return Math.max(1e-7 * Math.abs(x), 1e-12 * (to - from));
}

/** Distances from the centre: nearly `width` apart at first, then growing ever faster to span `reach`. */
function fan(reach: number, count: number, width: number): number[] {
  const stretch = reach / (count * width);
  return Array.from({ length: count }, (_, k) =>
    stretch <= 1 || count === 1
      ? (reach * (k + 1)) / count
      : width * (k + 1) * stretch ** ((k / (count - 1)) ** 3),
  );
}

/** Always `pieces` segments from end to end, so that the LP keeps its names and its last basis fits. */
export function focusedGrid(curve: Curve, focus: Focus): number[] {
  const { from, to, pieces = DEFAULT_PIECES } = curve;
  const width = Math.min(focus.width, (to - from) / pieces);
  const roomBelow = Math.max(0, Math.round((focus.centre - from) / width));
  const roomAbove = Math.max(0, Math.round((to - focus.centre) / width));
  const centre = roomBelow === 0 ? from : roomAbove === 0 ? to : focus.centre;
  const below = Math.min(roomBelow, Math.max(pieces >> 1, pieces - roomAbove));
  return [
    ...fan(centre - from, below, width)
      .map((distance) => centre - distance)
      .reverse(),
    centre,
    ...fan(to - centre, pieces - below, width).map((distance) => centre + distance),
  ]
    .with(0, from)
    .with(pieces, to);
}

/** The grid with those of `points` added that lie within the curve and are at least `gap` from the rest. */
export function gridWith(
  curve: Curve,
  grid: readonly number[],
  points: readonly number[],
  gap = 0,
): number[] {
  const merged = [...grid];
  for (const point of points) {
    const apart = merged.every((known) => Math.abs(known - point) > Math.max(gap, finestWidth(curve, point)));
    if (apart && point > curve.from && point < curve.to) merged.push(point);
  }
  return merged.sort((a, b) => a - b);
}
