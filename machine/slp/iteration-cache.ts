import type { AlgebraicModel, Problem } from '../../model/algebraic/problem.ts';
import { DEFAULT_TOLERANCE } from '../../model/criteria.ts';
import type { RuleChoice } from '../../model/define-model.ts';
import type { LpOptimum } from '../../model/lp/lp.ts';
import type { Data, Values } from '../../model/values.ts';
import type { Settings } from '../events.ts';
import { toleranceOverride } from '../program.ts';
import type { RunState } from '../state.ts';
import type { Trial } from './acceptance/merit-function.ts';
import type { Escape } from './escape/escape.ts';
import { doubtSaddle } from './escape/saddle.ts';
import { escapeFrom } from './escape/variants.ts';
import { type Formulation, formulate } from './formulation.ts';
import { initialMemory } from './initial-memory.ts';
import { evaluateIterate, type Iterate, insideBounds } from './iterate.ts';
import { recall } from './memory.ts';
import type { Options } from './options.ts';
import { optionsFrom } from './parameters.ts';
import type { PresetName } from './presets.ts';
import { radiusUpdate } from './radius/variants.ts';
import { computeStep } from './step/variants.ts';
import { linearise, type RunContext, type Subproblem } from './subproblem/subproblem.ts';
import { isFeasible, isStationary, type Optimality, testOptimality } from './termination/stopping-test.ts';
import type { Reestimated } from './variables.ts';

/** What an iteration makes of its LP's answer. */
export interface Assessment extends Optimality {
  readonly trial: Trial;
  /** A move that is due although the iterate is feasible and stationary. */
  readonly escape?: Escape;
}

function assess(subproblem: Subproblem, optimum: LpOptimum, scales: Values, pivots: number): Assessment {
  const trial = computeStep(subproblem, optimum, pivots);
  const firstOrder = testOptimality(subproblem, optimum, scales as Reestimated, trial.proposal);
  const optimality = doubtSaddle(subproblem, trial, firstOrder);
  if (!isStationary(subproblem, optimality) || !isFeasible(subproblem)) return { ...optimality, trial };
  return {
    ...optimality,
    trial,
    escape: escapeFrom({ subproblem, optimum, trial, duals: optimality.duals }),
  };
}

function contextOf(settings: Settings, iteration: number): RunContext {
  return {
    seed: settings.seed,
    isSeededStart: Boolean(settings.start),
    feasibilityTolerance: toleranceOverride(settings, 'feasibility') ?? DEFAULT_TOLERANCE,
    stationarityTolerance: toleranceOverride(settings, 'stationarity') ?? DEFAULT_TOLERANCE,
    iteration,
    maxIterations: settings.maxIterations,
  };
}

function subproblemAt(
  formulation: Formulation,
  iterate: Iterate,
  stored: Data | undefined,
  settings: Settings,
  iteration: number,
): Subproblem {
  const memory = recall(stored, formulation, iterate) ?? initialMemory(formulation, iterate);
  const stepBound = radiusUpdate(formulation.options).stepBounds(formulation, iterate, memory);
  return linearise(formulation, iterate, memory, stepBound, contextOf(settings, iteration));
}

/** Remembers the result for the last arguments, which it compares by identity. */
function lastResult<Arguments extends readonly unknown[], Result>(
  calculate: (...given: Arguments) => Result,
): (...given: Arguments) => Result {
  let last: { given: Arguments; result: Result } | undefined;
  return (...given) => {
    if (!last?.given.every((argument, k) => argument === given[k]))
      last = { given, result: calculate(...given) };
    return last.result;
  };
}

/**
 * What several steps of one iteration need and the log does not hold. All of it is a function of the
 * state, so a fresh process works out the same bits.
 */
export class IterationCache {
  readonly problem: (data: Data) => Problem;
  readonly options: (parameters: RuleChoice['parameters']) => Options;
  private readonly formulate = lastResult(formulate);
  private expected?: { readonly formulation: Formulation; readonly iterate: Iterate };
  private readonly subproblemAt = lastResult(subproblemAt);
  private readonly assess = lastResult(assess);

  constructor(model: AlgebraicModel, preset: PresetName) {
    this.problem = lastResult((data: Data) => model.definition.compile(data));
    this.options = lastResult((parameters: RuleChoice['parameters']) => optionsFrom(preset, parameters));
  }

  formulation({ data, settings }: RunState): Formulation {
    return this.formulate(this.problem(data), this.options(settings.rule.parameters));
  }

  /** Saves differentiating again at a point that is about to become the state's. */
  expect(state: RunState, iterate: Iterate): void {
    this.expected = { formulation: this.formulation(state), iterate };
  }

  subproblem(state: RunState): Subproblem {
    const { iterative, memory, settings, iteration } = state;
    const formulation = this.formulation(state);
    const iterate = this.iterateAt(formulation, iterative.x as Float64Array);
    return this.subproblemAt(formulation, iterate, memory, settings, iteration);
  }

  assessment(state: RunState): Assessment {
    const pivots = state.pivots - (Number(state.memory?.pivots) || 0);
    return this.assess(this.subproblem(state), state.optimum as LpOptimum, state.reestimated, pivots);
  }

  private readonly iterateAt = lastResult((formulation: Formulation, given: Float64Array): Iterate => {
    const { expected } = this;
    if (expected?.formulation === formulation && expected.iterate.point === given) return expected.iterate;
    const { problem } = formulation;
    const point = insideBounds(problem, given);
    const iterate = evaluateIterate(formulation, point);
    if (iterate) return iterate;
    throw new Error(problem.explainFailure(point) ?? 'The slopes of the model overflow at this point.');
  });
}
