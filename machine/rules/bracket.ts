import { brief } from './first-step.ts';
import { isAbsentOr, isNumber, isRecordOf } from './memory.ts';
import type { Move, Observation, Situation } from './rule.ts';

/** A tested value of the one variable, and how many tests have been made since. */
type End = { readonly at: number; readonly age: number };

/** The residual was positive at `rising` and negative at `falling`, so the answer lies between them. */
export type Bracket = { readonly rising?: End; readonly falling?: End };

const isEnd = isAbsentOr(isRecordOf<End>({ at: isNumber, age: isNumber }));
export const isBracket = isRecordOf<Bracket>({ rising: isEnd, falling: isEnd });

// Re-estimated variables, or a branch's new data, can move the answer out of a bracket.
const TRUSTED_FOR = 6;

function observe({ rising, falling }: Bracket, { point: [at], residual: [residual] }: Observation): Bracket {
  if (residual === 0) return {};
  const [side, otherSide, other] =
    residual > 0 ? ['rising', 'falling', falling] : ['falling', 'rising', rising];
  const latest = { [side]: { at, age: 0 } };
  return other && other.at !== at ? { ...latest, [otherSide]: { at: other.at, age: other.age + 1 } } : latest;
}

/** The bracket with this test in it. A rule that has none yet learns one from the history. */
export function narrow(known: Bracket | undefined, situation: Situation<unknown, unknown>): Bracket {
  return observe(known ?? situation.history.reduce(observe, {}), situation);
}

/** The lower and upper end, once there are both. */
export function endsOf({ rising, falling }: Bracket): readonly [low: number, high: number] | undefined {
  return rising && falling && [Math.min(rising.at, falling.at), Math.max(rising.at, falling.at)];
}

/** Goes to the middle of a bracket that has both ends, or first makes sure of an old end. */
export function halve(bracket: Bracket, name: string): Move<Bracket> {
  const [low, high] = endsOf(bracket) as readonly [number, number];
  const ends = Object.values(bracket);
  const closed = high - low <= 1e-13 * Math.max(-low, high, 1e-13);
  const doubtful = ends.find(({ age }) => age >= (closed ? 2 : TRUSTED_FOR));
  if (doubtful) {
    return { point: [doubtful.at], reason: 'testing the far end of the bracket again', memory: bracket };
  }
  if (closed)
    return { stalled: `The residual jumps across zero at ${name} = ${brief(low)}, and is never zero.` };
  return {
    point: [low + (high - low) / 2],
    reason: `the middle of the bracket from ${brief(low)} to ${brief(high)}`,
    memory: bracket,
  };
}

/** The move in search of a bracket: the way that the residual points, and at least twice the last move. */
export function widen({ point, residual, history }: Situation<unknown, unknown>, first: number): number {
  const last = point[0] - (history.at(-1) ?? { point }).point[0];
  return point[0] + Math.sign(residual[0]) * Math.max(Math.abs(first), 2 * Math.abs(last));
}
