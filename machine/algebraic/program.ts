import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import { atMost, judge, type Verdict } from '../../model/criteria.ts';
import type { LpOptimum } from '../../model/lp/lp.ts';
import { identical } from '../../model/values.ts';
import { type Equipment, type Program, toleranceOverride } from '../program.ts';
import type { RunState } from '../state.ts';
import { modelDuals } from './linearised-lp.ts';
import { LP_TOLERANCE } from './lp-pattern.ts';
import { afterTrial, afterUnsolved, canRecover, type NextMove } from './next-move.ts';
import { firstOrderResidual, infeasibility, type Residual } from './optimality.ts';
import { insideBounds } from './site.ts';
import { ownStart, seededStart } from './start.ts';
import { STRATEGIES } from './strategies.ts';
import { siteOf } from './trial.ts';
import { labelsOf, type PostLp, type Reestimated } from './variables.ts';
import { gather } from './vectors.ts';
import { Workbench } from './workbench.ts';

/** Turns an algebraic model and one of its three rules into the steps of the loop. */
export function algebraicProgram(model: AlgebraicModel, { rule, solver }: Equipment): Program {
  const fallsBack = rule.name === 'curvature' && !solver.hasBasis;
  const name = fallsBack ? 'trust-region' : (rule.name as keyof typeof STRATEGIES);
  const fallback = `${solver.name} gives no basis, so the rule is trust-region and not curvature`;
  const bench = new Workbench(model, STRATEGIES[name]);
  // A model that takes no data can be refused now. Any other is refused when its data is loaded.
  if (!model.definition.data && !model.definition.shapes) bench.layout({});

  const duals = (state: RunState): Float64Array =>
    modelDuals(
      bench.layout(state.data),
      state.reestimated as Reestimated,
      (state.optimum as LpOptimum).duals,
    );

  const nextMove = (state: RunState): NextMove => {
    const frame = bench.frame(state);
    const policy = bench.policy(state.settings);
    // After a branch to another rule, the LP in hand is the old rule's.
    if (!identical(frame.lp, state.matrix)) return { ...frame, reason: `${name} takes over from this point` };
    if (state.unsolved) return afterUnsolved(frame, state.unsolved.status, policy);
    return afterTrial(frame, bench.trial(state), policy);
  };

  return {
    lpTolerance: LP_TOLERANCE,
    labels: (data) => labelsOf(bench.layout(data)),

    initialise(state) {
      const layout = bench.layout(state.data);
      const { start, seed } = state.settings;
      const site = start ? seededStart(layout, seed, start) : ownStart(layout);
      if (site) bench.expect(state, site);
      return { values: { x: site?.point ?? insideBounds(layout.problem, layout.problem.start) } };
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
      for (let j = (state.iterative.x as Float64Array).length; j < values.length; j++) slack += values[j];
      return { values: { slack } };
    },

    postLp(state) {
      const frame = bench.frame(state);
      const { layout, site, memory } = frame;
      const trial = bench.trial(state);
      const { proposal, evaluation, predictedReduction, actualReduction, noise } = trial;
      const { objective } = site;
      const gains = name === 'curvature' && actualReduction > noise && siteOf(frame, trial);
      const values: PostLp = {
        objective,
        predictedReduction,
        predicted: gather(proposal.predictedRows, layout.curvedRows),
        ...(evaluation && { actual: gather(evaluation.rows, layout.curvedRows), actualReduction }),
        ...(gains && { gain: actualReduction / Math.max(memory.objectiveUnit, Math.abs(objective)) }),
      };
      return { values, objective };
    },

    test(state) {
      const { layout, site, memory } = bench.frame(state);
      const verdict = (criterion: string, { value, worst }: Residual): Verdict => ({
        ...judge(criterion, atMost(value, 0), toleranceOverride(state.settings, criterion)),
        ...(worst !== undefined && { worst }),
      });
      const firstOrder = firstOrderResidual(layout, site, duals(state), memory.objectiveUnit);
      // A saddle has no slope either, but the Newton step finds the way down from it.
      const { gain = 0 } = state.postLp as PostLp;
      const stationarity = memory.hasRay
        ? { value: 1 }
        : gain > firstOrder.value
          ? { value: gain }
          : firstOrder;
      return {
        criteria: {
          feasibility: verdict(
            'feasibility',
            infeasibility(layout.problem, state.iterative.x as Float64Array, site.rows),
          ),
          stationarity: verdict('stationarity', stationarity),
        },
      };
    },

    adjust(state) {
      const move = nextMove(state);
      if ('status' in move) return move;
      const { site, memory, reason, step } = move;
      bench.expect(state, site);
      const note = fallsBack && !state.memory ? `; ${fallback}` : '';
      return { values: { x: site.point }, reason: reason + note, memory, ...(step && { step }) };
    },

    finalise(state) {
      const isLinear = bench.layout(state.data).curved.length === 0;
      const kind = isLinear
        ? 'The model is linear, so this optimum is global.'
        : 'This is a local optimum: feasible and stationary. Other starts may find a better one.';
      return {
        values: { solution: bench.site(state).point, dual: duals(state) },
        message: fallsBack ? `${kind} The solver ${fallback}.` : kind,
      };
    },
  };
}
