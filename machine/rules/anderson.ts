import { accelerate, DEPTH } from './accelerate.ts';
import { FIRST_STEP } from './first-step.ts';
import { multisecant } from './multisecant.ts';
import { defineRule, needsTargets } from './rule.ts';

export const anderson = defineRule({
  name: 'anderson',
  summary: 'To the mixture of recent iterations that comes nearest to its own target',
  parameters: { factor: FIRST_STEP.factor, depth: DEPTH },
  objection: needsTargets,
  move: (situation) =>
    accelerate(
      { ...situation, parameters: { ...situation.parameters, step: undefined } },
      'Anderson mixing',
      multisecant('change'),
    ),
});
