import type { Escape, EscapeStrategy, StationaryPoint } from './escape.ts';
import { goOnExcursion } from './excursion.ts';
import { crossPlateau } from './plateau.ts';
import { jumpToSample } from './sampling.ts';

/** By the name of its switch, the cheapest first. */
const STRATEGIES = {
  sampling: jumpToSample,
  plateau: crossPlateau,
  excursion: goOnExcursion,
} satisfies Record<string, EscapeStrategy>;

export function escapeFrom(point: StationaryPoint): Escape | undefined {
  for (const [name, strategy] of Object.entries(STRATEGIES)) {
    const found = point.subproblem.options[name as keyof typeof STRATEGIES].enabled && strategy(point);
    if (found) return found;
  }
  return undefined;
}
