import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import { atMost, judge, type Verdict } from '../../model/criteria.ts';
import type { LpOptimum } from '../../model/lp/lp.ts';
import { identical } from '../../model/values.ts';
import { gather } from '../linalg/vectors.ts';
import { type Equipment, type Program, toleranceOverride } from '../program.ts';
import type { RunState } from '../state.ts';
import { statedPart } from './formulation.ts';
import { insideBounds } from './iterate.ts';
import { Workbench } from './iteration-cache.ts';
import { afterTrial, afterUnsolved, canRecover, type NextMove } from './next-move.ts';
import { STRATEGIES } from './radius/trust-region.ts';
import { ownStart, seededStart } from './start.ts';
import { LP_TOLERANCE } from './subproblem/lp-pattern.ts';
import { ON_KINK } from './termination/endings.ts';
import { infeasibility, type Residual } from './termination/residuals.ts';
import { firstSlack, labelsOf, type PostLp, type Reestimated } from './variables.ts';

/** Turns an algebraic model and one of its three rules into the steps of the loop. */
export function algebraicProgram(model: AlgebraicModel, { rule, solver }: Equipment): Program {
  const fallsBack = rule.name === 'curvature' && !solver.hasBasis;
  const name = fallsBack ? 'trust-region' : (rule.name as keyof typeof STRATEGIES);
  const fallback = `${solver.name} gives no basis, so the rule is trust-region and not curvature`;
  const bench = new Workbench(model, STRATEGIES[name]);

  const nextMove = (state: RunState): NextMove => {
    const frame = bench.frame(state);
    const policy = bench.policy(state);
    // After a branch to another rule, the LP in hand is the old rule's.
    if (!identical(frame.lp, state.matrix)) return { ...frame, reason: `${name} takes over from this point` };
    if (state.unsolved) return afterUnsolved(frame, state.unsolved.status, policy);
    return bench.assessment(state).onward ?? afterTrial(frame, bench.trial(state), policy);
  };

  return {
    lpTolerance: LP_TOLERANCE,
    labels: (data) => labelsOf(bench.layout(data)),

    initialise(state) {
      const layout = bench.layout(state.data);
      const { start, seed } = state.settings;
      const site = start ? seededStart(layout, seed, start) : ownStart(layout);
      if (site) bench.expect(state, site);
      return {
        values: { x: statedPart(layout, site?.point ?? insideBounds(layout.problem, layout.problem.start)) },
      };
    },

    reestimate(state) {
      const { memory, stepBound, objectiveScale, rowScale } = bench.frame(state);
      return {
        values: { penalty: memory.penalty, stepBound, objectiveScale, rowScale } satisfies Reestimated,
      };
    },

    generate: (state) => ({ matrix: bench.frame(state).lp }),

    recovers: (state, status) => canRecover(bench.frame(state), status),

    read(state) {
      const { values } = state.optimum as LpOptimum;
      let slack = 0;
      for (let j = firstSlack(state.labels); j < values.length; j++) slack += values[j];
      return { values: { slack } };
    },

    postLp(state) {
      const { layout, site } = bench.frame(state);
      const { proposal, evaluation, predictedReduction, actualReduction } =
        bench.assessment(state).plateau ?? bench.trial(state);
      const values: PostLp = {
        objective: site.objective,
        predictedReduction,
        predicted: gather(proposal.predictedRows, layout.curvedRows),
        ...(evaluation && { actual: gather(evaluation.rows, layout.curvedRows), actualReduction }),
      };
      return { values, objective: site.objective };
    },

    test(state) {
      const { layout, site } = bench.frame(state);
      const { stationarity, onward, plateau } = bench.assessment(state);
      const verdict = (criterion: string, { value, worst }: Residual): Verdict => ({
        ...judge(criterion, atMost(value, 0), toleranceOverride(state.settings, criterion)),
        ...(worst !== undefined && { worst }),
      });
      const feasibility = infeasibility(layout.problem, state.iterative.x as Float64Array, site.rows);
      return {
        criteria: {
          feasibility: verdict('feasibility', feasibility),
          stationarity: verdict('stationarity', stationarity),
          ...(onward && { plateau: verdict('plateau', { value: plateau?.reach ?? 1 }) }),
        },
      };
    },

    adjust(state) {
      const move = nextMove(state);
      if ('status' in move) return move;
      const { site, memory, reason, step } = move;
      bench.expect(state, site);
      const note = fallsBack && !state.memory ? `; ${fallback}` : '';
      return {
        values: { x: statedPart(bench.layout(state.data), site.point) },
        reason: reason + note,
        memory: { ...memory, pivots: state.pivots },
        ...(step && { step }),
      };
    },

    finalise(state) {
      const layout = bench.layout(state.data);
      const isLinear = layout.curved.length === 0;
      const kind = isLinear
        ? `The model is linear${layout.stated.hasKinks ? ' but for convex kinks' : ''}, so this optimum is global.`
        : layout.problem.isOnKink(bench.site(state).point)
          ? `This point is feasible and stationary. ${ON_KINK}`
          : 'This is a local optimum: feasible and stationary. Other starts may find a better one.';
      return {
        values: {
          solution: statedPart(layout, bench.site(state).point),
          dual: bench.assessment(state).duals.slice(0, layout.stated.rowNames.length),
        },
        message: fallsBack ? `${kind} The solver ${fallback}.` : kind,
      };
    },
  };
}
