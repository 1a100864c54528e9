import type { LpOptimum } from '../../../model/lp/lp.ts';
import { evaluateTrial, type Trial, trialIterate } from '../acceptance/merit-function.ts';
import { meritPenalties } from '../penalty/row-penalties.ts';
import { lpProposal, partWay, propose } from '../subproblem/proposal.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/** To the LP's vertex, or a little short of it if the model has no slope there, as log x has none at zero. */
export function lpStep(subproblem: Subproblem, optimum: LpOptimum): Trial {
  const proposal = lpProposal(subproblem, optimum);
  const rowPenalties = meritPenalties(subproblem, proposal);
  const trial = evaluateTrial(subproblem, proposal, rowPenalties);
  if (trialIterate(subproblem, trial)) return trial;
  const short = partWay(subproblem, proposal.point, subproblem.options.step.shortOfDomain);
  return evaluateTrial(subproblem, propose(subproblem, short, proposal.multipliers), rowPenalties);
}
