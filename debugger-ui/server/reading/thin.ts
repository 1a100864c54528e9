/**
 * Which of the points from `from` up to `to` to draw, at most `most` of them. Each stretch keeps its first and
 * last point and the extremes of every coordinate (M4: Jugel and others, 2014), so an oscillation keeps its
 * whole height, where taking every n-th point could show it as a flat line.
 */
export function thin(
  coordinates: readonly ArrayLike<number>[],
  from: number,
  to: number,
  most: number,
): number[] {
  const count = Math.max(0, to - from);
  if (count <= most) return Array.from({ length: count }, (_, k) => from + k);
  const stretches = Math.floor(most / (2 + 2 * coordinates.length));
  const kept: number[] = [];
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [first, end] = [stretch, stretch + 1].map((s) => from + Math.floor((s * count) / stretches));
    const chosen = new Set([first, end - 1]);
    for (const values of coordinates) {
      let [least, greatest] = [first, first];
      for (let k = first + 1; k < end; k++) {
        if (values[k] < values[least] || Number.isNaN(values[least])) least = k;
        if (values[k] > values[greatest] || Number.isNaN(values[greatest])) greatest = k;
      }
      chosen.add(least).add(greatest);
    }
    kept.push(...[...chosen].sort((a, b) => a - b));
  }
  return kept;
}
