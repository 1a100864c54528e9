import { primalAnswer } from '../../machine/kinds.ts';
import type { RunState } from '../../machine/state.ts';
import { flatten } from '../../model/values.ts';
import { agrees } from './answer.ts';
import type { Difference } from './auditor.ts';
import { valueText } from './difference.ts';

/** The numbers that a user takes away, and that follow from the last LP's answer. */
function answerOf(state: RunState): Map<string, number> {
  const { objective, labels } = state;
  const answer = new Map(objective === undefined ? [] : [['objective', objective]]);
  for (const [kind, values] of primalAnswer(state)) {
    if (kind === 'iterative') continue;
    const { names, numbers } = flatten(values, labels);
    for (const [i, name] of names.entries()) answer.set(`${kind}.${name}`, numbers[i]);
  }
  return answer;
}

export function misreported(actual: RunState, reported: RunState): Difference | undefined {
  const [expected, found] = [answerOf(actual), answerOf(reported)];
  for (const field of new Set([...expected.keys(), ...found.keys()])) {
    const [a = Number.NaN, b = Number.NaN] = [expected.get(field), found.get(field)];
    if (agrees(a, b)) continue;
    return { field, expected: valueText(expected.get(field)), found: valueText(found.get(field)) };
  }
  return undefined;
}
