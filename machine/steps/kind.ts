import type { StepModel } from '../../model/define-model.ts';
import { flatten } from '../../model/values.ts';
import type { ModelKind } from '../model-kind.ts';
import { ReadTracker } from './context.ts';
import { boundsOf } from './move.ts';
import { stepProgram } from './program.ts';

export const stepKind: ModelKind<StepModel> = {
  wording: { noun: 'a step-by-step model', form: 'stated step by step' },
  family: 'steps',
  answer: () => ['iterative', 'lp', 'postLp', 'final'],
  multipliers: [],
  workings: [],
  isDistance: () => true,
  runner: {
    maxIterations: 200,
    drawsStarts: false,
    projectsOntoBounds: false,
    defaults: ({ steps }) => steps,
    usualRule: ({ steps }) => (steps.targets ? 'damped' : 'secant'),
    hasTargets: ({ steps }) => steps.targets !== undefined,
    mayHaveLp: ({ steps }) => steps.generate !== undefined,
    bounds(model, state) {
      const [lower, upper] = boundsOf(model, state, flatten(state.iterative).names, new ReadTracker());
      return { lower, upper };
    },
    sense: (_, { matrix }) => matrix?.sense,
    program: stepProgram,
  },
};
