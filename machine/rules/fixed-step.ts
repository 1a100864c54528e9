import { defineRule } from './rule.ts';

export const fixedStep = defineRule({
  name: 'fixed-step',
  summary: 'A constant step toward passing the test, as in the paper',
  parameters: {
    step: { type: 'number', above: 0, description: 'How far each variable moves' },
  },
  move: ({ parameters: { step }, point, residual }) => ({
    point: point.map((value, i) => value + step * Math.sign(residual[i])),
    reason:
      point.length === 1
        ? `a fixed step of ${step} ${residual[0] < 0 ? 'down' : 'up'}`
        : `a fixed step of ${step} along the sign of each residual`,
  }),
});
