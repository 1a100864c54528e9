import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import { atMost, judge, type Verdict } from '../../model/criteria.ts';
import type { LpOptimum } from '../../model/lp/lp.ts';
import { identical } from '../../model/values.ts';
import { gather } from '../linalg/vectors.ts';
import { type Equipment, type Program, toleranceOverride } from '../program.ts';
import type { RunState } from '../state.ts';
import { formulate, statedPart } from './formulation.ts';
import { insideBounds } from './iterate.ts';
import { IterationCache } from './iteration-cache.ts';
import type { Move, Stop } from './move.ts';
import { nextIterate } from './next-iterate.ts';
import { optionsWith } from './options.ts';
import type { PresetName } from './presets.ts';
import { ownStart, seededStart } from './start.ts';
import { kindOfOptimum } from './termination/endings.ts';
import { infeasibility, type Residual } from './termination/residuals.ts';
import { canRecover, recover } from './unsolved-lp.ts';
import { firstSlack, labelsOf, type PostLp, type Reestimated } from './variables.ts';

/** Turns an algebraic model and one of its three rules into the steps of the loop. */
export function algebraicProgram(model: AlgebraicModel, { rule, solver }: Equipment): Program {
  const fallsBack = rule.name === 'curvature' && !solver.hasBasis;
  const preset = fallsBack ? 'trust-region' : (rule.name as PresetName);
  const fallback = `${solver.name} gives no basis, so the rule is trust-region and not curvature`;
  const cache = new IterationCache(model, preset);

  const nextMove = (state: RunState): Move | Stop => {
    const subproblem = cache.subproblem(state);
    // After a branch to another rule, the LP in hand is the old rule's.
    if (!identical(subproblem.lp, state.matrix))
      return { ...subproblem, reason: `${preset} takes over from this point` };
    if (state.unsolved) return recover(subproblem, state.unsolved.status);
    const assessment = cache.assessment(state);
    return assessment.escape?.move ?? nextIterate(subproblem, assessment.trial);
  };

  return {
    lpTolerance: (state) => cache.formulation(state).options.subproblem.tolerance,
    labels: (data) => labelsOf(formulate(cache.problem(data), optionsWith())),

    initialise(state) {
      const formulation = cache.formulation(state);
      const { problem } = formulation;
      const { start, seed } = state.settings;
      const iterate = start ? seededStart(formulation, seed, start) : ownStart(formulation);
      if (iterate) cache.expect(state, iterate);
      return {
        values: { x: statedPart(formulation, iterate?.point ?? insideBounds(problem, problem.start)) },
      };
    },

    reestimate(state) {
      const { memory, stepBound, objectiveScale, rowScale } = cache.subproblem(state);
      return {
        values: { penalty: memory.penalty, stepBound, objectiveScale, rowScale } satisfies Reestimated,
      };
    },

    generate: (state) => ({ matrix: cache.subproblem(state).lp }),

    recovers: (state, status) => canRecover(cache.subproblem(state), status),

    read(state) {
      const { values } = state.optimum as LpOptimum;
      let slack = 0;
      for (let j = firstSlack(state.labels); j < values.length; j++) slack += values[j];
      return { values: { slack } };
    },

    postLp(state) {
      const { formulation, iterate } = cache.subproblem(state);
      const assessment = cache.assessment(state);
      const { proposal, evaluation, predictedReduction, actualReduction } =
        assessment.escape?.trial ?? assessment.trial;
      const values: PostLp = {
        objective: iterate.objective,
        predictedReduction,
        predicted: gather(proposal.predictedRows, formulation.nonlinearRows),
        ...(evaluation && { actual: gather(evaluation.rows, formulation.nonlinearRows), actualReduction }),
      };
      return { values, objective: iterate.objective };
    },

    test(state) {
      const { formulation, iterate } = cache.subproblem(state);
      const { stationarity, escape: onward } = cache.assessment(state);
      const verdict = (criterion: string, { value, worst }: Residual): Verdict => ({
        ...judge(criterion, atMost(value, 0), toleranceOverride(state.settings, criterion)),
        ...(worst !== undefined && { worst }),
      });
      const feasibility = infeasibility(formulation.problem, state.iterative.x as Float64Array, iterate.rows);
      return {
        criteria: {
          feasibility: verdict('feasibility', feasibility),
          stationarity: verdict('stationarity', stationarity),
          ...(onward && { plateau: verdict('plateau', { value: onward.trial?.length ?? 1 }) }),
        },
      };
    },

    adjust(state) {
      const move = nextMove(state);
      if ('status' in move) return move;
      const { iterate, memory, reason, step } = move;
      cache.expect(state, iterate);
      const note = fallsBack && !state.memory ? `; ${fallback}` : '';
      return {
        values: { x: statedPart(cache.formulation(state), iterate.point) },
        reason: reason + note,
        memory: { ...memory, pivots: state.pivots },
        ...(step && { step }),
      };
    },

    finalise(state) {
      const subproblem = cache.subproblem(state);
      const { formulation, iterate } = subproblem;
      const kind = kindOfOptimum(subproblem);
      return {
        values: {
          solution: statedPart(formulation, iterate.point),
          dual: cache.assessment(state).duals.slice(0, formulation.stated.rowNames.length),
        },
        message: fallsBack ? `${kind} The solver ${fallback}.` : kind,
      };
    },
  };
}
