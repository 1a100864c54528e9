import { defineRule, needsTargets } from './rule.ts';

export const damped = defineRule({
  name: 'damped',
  summary: 'A fraction of the way to the target; a factor of 1 is plain substitution',
  parameters: {
    factor: {
      type: 'number',
      above: 0,
      atMost: 2,
      default: 0.5,
      description: 'The fraction of the way to go',
    },
  },
  objection: needsTargets,
  move({ parameters: { factor }, point, target = point }) {
    const next = new Float64Array(point.length);
    // In this form a factor of 1 lands on the target exactly.
    for (let i = 0; i < next.length; i++) next[i] = (1 - factor) * point[i] + factor * target[i];
    return {
      point: next,
      reason: factor === 1 ? 'straight to the target' : `${factor} of the way to the target`,
    };
  },
});
