import { type Trial, trialIterate } from '../acceptance/merit-function.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import { type Optimality, objectiveMagnitude } from '../termination/stopping-test.ts';

/**
 * A saddle has no slope, but the Newton step finds the way down from it. What that step gains counts
 * against stationarity, so the loop goes on and takes it as it would any other.
 */
export function doubtSaddle(subproblem: Subproblem, trial: Trial, optimality: Optimality): Optimality {
  if (!subproblem.options.saddle.enabled) return optimality;
  const gain = (trial.actualReduction - trial.noise) / objectiveMagnitude(subproblem);
  const leadsDown = gain > optimality.stationarity.value && trialIterate(subproblem, trial);
  return leadsDown ? { ...optimality, stationarity: { value: gain } } : optimality;
}
