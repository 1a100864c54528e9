import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import { DEFAULT_TOLERANCE } from '../../model/criteria.ts';
import type { LpOptimum } from '../../model/lp/lp.ts';
import type { Data, Values } from '../../model/values.ts';
import type { Settings } from '../events.ts';
import { toleranceOverride } from '../program.ts';
import type { RunState } from '../state.ts';
import type { Trial } from './acceptance/merit-function.ts';
import { type Layout, layoutOf } from './formulation.ts';
import { insideBounds, type Site, survey } from './iterate.ts';
import { checksumOf, type Memory, type Parameters } from './memory.ts';
import { type Policy, startingMemory } from './policy.ts';
import { type Strategy, stepBounds } from './radius/trust-region.ts';
import { type Frame, linearise } from './subproblem/subproblem.ts';
import { type Assessment, assess } from './termination/stopping-test.ts';
import type { Reestimated } from './variables.ts';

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
export class Workbench {
  readonly layout: (data: Data) => Layout;
  private known?: { readonly layout: Layout; readonly site: Site };

  constructor(
    model: AlgebraicModel,
    private readonly strategy: Strategy,
  ) {
    this.layout = lastResult((data: Data) => layoutOf(model.definition.compile(data)));
  }

  policy({ settings, iteration }: RunState): Policy {
    return this.policyAt(settings, iteration);
  }

  private readonly policyAt = lastResult(
    (settings: Settings, iteration: number): Policy => ({
      strategy: this.strategy,
      parameters: settings.rule.parameters as unknown as Parameters,
      seed: settings.seed,
      feasibilityTolerance: toleranceOverride(settings, 'feasibility') ?? DEFAULT_TOLERANCE,
      stationarityTolerance: toleranceOverride(settings, 'stationarity') ?? DEFAULT_TOLERANCE,
      isSeededStart: Boolean(settings.start),
      iteration,
      maxIterations: settings.maxIterations,
    }),
  );

  /** Saves differentiating again at a point that is about to become the state's. */
  expect(state: RunState, site: Site): void {
    this.known = { layout: this.layout(state.data), site };
  }

  site(state: RunState): Site {
    return this.siteAt(this.layout(state.data), state.iterative.x as Float64Array);
  }

  frame(state: RunState): Frame {
    const layout = this.layout(state.data);
    const site = this.site(state);
    const memory = state.memory as Memory | undefined;
    const isOwn = memory !== undefined && Object.is(memory.checksum, checksumOf(site.point));
    const policy = this.policy(state);
    return this.frameAt(layout, site, isOwn ? memory : this.freshMemory(layout, site, policy), policy);
  }

  trial(state: RunState): Trial {
    const pivots = state.pivots - ((state.memory as Memory | undefined)?.pivots ?? 0);
    return this.trialFrom(this.frame(state), state.optimum as LpOptimum, pivots);
  }

  assessment(state: RunState): Assessment {
    return this.assessmentOf(
      this.frame(state),
      state.optimum as LpOptimum,
      this.trial(state),
      state.reestimated,
      this.policy(state),
    );
  }

  private readonly assessmentOf = lastResult(
    (frame: Frame, optimum: LpOptimum, trial: Trial, scales: Values, policy: Policy) =>
      assess(frame, optimum, scales as Reestimated, trial, policy),
  );

  private readonly siteAt = lastResult((layout: Layout, given: Float64Array): Site => {
    if (this.known?.layout === layout && this.known.site.point === given) return this.known.site;
    const point = insideBounds(layout.problem, given);
    const site = survey(layout.problem, point);
    if (site) return site;
    throw new Error(
      layout.problem.explainFailure(point) ?? 'The slopes of the model overflow at this point.',
    );
  });

  private readonly freshMemory = lastResult(startingMemory);

  private readonly frameAt = lastResult((layout: Layout, site: Site, memory: Memory, policy: Policy) =>
    linearise(
      layout,
      site,
      memory,
      stepBounds(layout, site, memory, this.strategy),
      policy.feasibilityTolerance,
    ),
  );

  private readonly trialFrom = lastResult((frame: Frame, optimum: LpOptimum, pivots: number) =>
    this.strategy.step(frame, optimum, pivots),
  );
}
