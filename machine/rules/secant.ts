import type { Data } from '../../model/values.ts';
import { accelerate, DEPTH } from './accelerate.ts';
import { type Bracket, endsOf, halve, isBracket, narrow, widen } from './bracket.ts';
import { brief, FIRST_STEP, type FirstStep, firstStep } from './first-step.ts';
import { recalled } from './memory.ts';
import { multisecant } from './multisecant.ts';
import { defineRule, type Move, type Observation, type Situation } from './rule.ts';

export const secant = defineRule({
  name: 'secant',
  summary:
    'To where the residual would be zero if it were linear: secant for one variable, Broyden for several',
  parameters: { ...FIRST_STEP, depth: DEPTH },
  move: (situation) =>
    situation.point.length === 1
      ? secantMove(situation)
      : accelerate(situation, "Broyden's step", multisecant('move')),
});

/** How many times the last move a secant may reach, since a slope near zero points far away. */
const REACH = 1000;

function slopeBetween(a: Observation | undefined, b: Observation | undefined): number {
  return a && b ? (b.residual[0] - a.residual[0]) / (b.point[0] - a.point[0]) : Number.NaN;
}

function secantMove(situation: Situation<FirstStep, Data>): Move<Bracket> {
  const { history, point, residual, names } = situation;
  const bracket = narrow(recalled(situation.memory, isBracket), situation);
  if (residual[0] === 0) return { point, reason: 'no move, as the residual is zero', memory: bracket };
  const [earlier, last] = [history.at(-2), history.at(-1)];
  const slope = slopeBetween(last, situation);
  const step = -residual[0] / slope;
  const along = (distance: number): Move<Bracket> => ({
    point: [point[0] + distance],
    reason: `along the secant, of slope ${brief(slope)}`,
    memory: bracket,
  });

  const ends = endsOf(bracket);
  if (ends) {
    const inside = ends[0] < point[0] + step && point[0] + step < ends[1];
    // Beside a jump a secant creeps. As in Brent's method, it must beat half the move before last.
    const gaining = !(earlier && last) || Math.abs(step) < Math.abs(last.point[0] - earlier.point[0]) / 2;
    return inside && gaining ? along(step) : halve(bracket, names[0]);
  }

  // A residual that rises with its variable is believed only when two secants in a row agree.
  const believed = slope < 0 || Math.abs(slope / slopeBetween(earlier, last) - 1) < 0.1;
  const first = firstStep(situation, situation.parameters);
  if (last && believed && Number.isFinite(slope) && Number.isFinite(step)) {
    const reach = Math.max(REACH * Math.abs(point[0] - last.point[0]), Math.abs(first));
    return along(Math.sign(step) * Math.min(Math.abs(step), reach));
  }
  return {
    point: [widen(situation, first)],
    reason: last
      ? 'a longer move, as the last one showed no useful slope'
      : 'a first move, to learn the slope',
    memory: bracket,
  };
}
