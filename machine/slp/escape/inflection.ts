import { evaluateTrial, trialIterate } from '../acceptance/merit-function.ts';
import { partWay, propose } from '../subproblem/proposal.ts';
import { compareObjectives, isFeasible } from '../termination/stopping-test.ts';
import type { EscapeStrategy } from './escape.ts';
import { stepAway } from './step-away.ts';

/**
 * Where slope and curvature vanish together, as for x³ at zero, the steps close in on a point that need not
 * be an optimum. This looks further along the last of them, for a point that is feasible and clearly better.
 */
export const passInflection: EscapeStrategy = ({ subproblem, trial: last }) => {
  const { slowStep, lookAhead } = subproblem.options.inflection;
  const length = last.length * subproblem.memory.radius;
  if (length < slowStep || length >= lookAhead) return undefined;
  const ahead = partWay(subproblem, last.point, lookAhead / length);
  const trial = evaluateTrial(
    subproblem,
    propose(subproblem, ahead, last.proposal.multipliers),
    last.rowPenalties,
  );
  const next = trial.actualReduction > 0 ? trialIterate(subproblem, trial) : undefined;
  const isBetter = next && compareObjectives(subproblem, next.objective, subproblem.iterate.objective) > 0;
  return isBetter && isFeasible(subproblem, next)
    ? stepAway(subproblem, trial, 'the ground falls away further on')
    : undefined;
};
