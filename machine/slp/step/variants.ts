import type { LpOptimum } from '../../../model/lp/lp.ts';
import type { Trial } from '../acceptance/merit-function.ts';
import type { Options } from '../options.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { cascadedIfBetter } from './cascade.ts';
import { lpStep } from './lp-step.ts';
import { slqpStep } from './slqp-step.ts';

/** Makes a trial point from the LP's answer. `pivots` is how many the LP took. */
type Step = (subproblem: Subproblem, optimum: LpOptimum, pivots: number) => Trial;

const STEPS: Record<Options['step']['variant'], Step> = { lp: lpStep, slqp: slqpStep };

export const computeStep: Step = (subproblem, optimum, pivots) =>
  cascadedIfBetter(subproblem, STEPS[subproblem.options.step.variant](subproblem, optimum, pivots));
