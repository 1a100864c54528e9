import { FIRST_STEP, firstStep } from './first-step.ts';
import { isRecordOf, isVector, recalled } from './memory.ts';
import { defineRule } from './rule.ts';

/** For each variable. A `gain` multiplies the way to the target, or is the size of the move itself. */
type Memory = {
  readonly gain: Float64Array;
  /** How many moves in a row have gone one way: negative for down. */
  readonly streak: Float64Array;
};

// Keeps a gain within reach of recovery when a variable chases a target that others are moving.
const LARGEST_FACTOR = 1e6;

export const adaptive = defineRule({
  name: 'adaptive',
  summary: 'For each variable, smaller moves after a reversal and larger after several in one direction',
  parameters: {
    ...FIRST_STEP,
    shrink: {
      type: 'number',
      above: 0,
      atMost: 1,
      default: 0.5,
      description: 'The multiplier on a reversal',
    },
    grow: { type: 'number', atLeast: 1, atMost: 10, default: 1.5, description: 'The multiplier on a run' },
    patience: {
      type: 'integer',
      atLeast: 1,
      default: 3,
      description: 'Moves in one direction that make a run',
    },
  },
  move(situation) {
    const { parameters, point, residual, lower, upper } = situation;
    const target = parameters.step === undefined ? situation.target : undefined;
    const vector = isVector(point.length);
    const memory = recalled(situation.memory, isRecordOf<Memory>({ gain: vector, streak: vector }));
    const gain = memory?.gain.slice() ?? point.map(() => 0);
    const streak = memory?.streak.slice() ?? point.map(() => 0);
    let [shrunk, grown] = [0, 0];
    const next = point.map((value, i) => {
      const way = target ? target[i] - value : Math.sign(residual[i]);
      if (way === 0 || (way > 0 ? value >= upper[i] : value <= lower[i])) return value;
      gain[i] ||= target ? parameters.factor : Math.abs(firstStep(situation, parameters, i));
      if (way * streak[i] < 0) {
        gain[i] *= parameters.shrink;
        streak[i] = 0;
        shrunk++;
      } else if (Math.abs(streak[i]) >= parameters.patience) {
        gain[i] = Math.min(gain[i] * parameters.grow, target ? LARGEST_FACTOR : Number.MAX_SAFE_INTEGER);
        grown++;
      }
      streak[i] += Math.sign(way);
      return value + gain[i] * way;
    });
    return { point: next, reason: explain(point.length, shrunk, grown), memory: { gain, streak } };
  },
});

function explain(count: number, shrunk: number, grown: number): string {
  if (shrunk + grown === 0) return 'a move toward passing the test, at an unchanged rate';
  if (count > 1)
    return `smaller moves for ${shrunk} that reversed, larger for ${grown} that kept their direction`;
  return shrunk > 0 ? 'a smaller move, after a reversal' : 'a larger move, after several in one direction';
}
