import type { Layout } from './formulation.ts';
import type { Site } from './iterate.ts';
import { freshMemory, type Memory, type Parameters } from './memory.ts';
import { firstBounds, type Strategy } from './radius/trust-region.ts';
import type { Frame } from './subproblem/subproblem.ts';
import { infeasibility } from './termination/residuals.ts';

/** The run's settings as the method reads them, and how far the run has come. */
export interface Policy {
  readonly strategy: Strategy;
  readonly parameters: Parameters;
  readonly seed: number;
  readonly feasibilityTolerance: number;
  readonly stationarityTolerance: number;
  /** Among several starts, the others do the looking that an excursion would. */
  readonly isSeededStart: boolean;
  readonly iteration: number;
  readonly maxIterations: number;
}

export function startingMemory(layout: Layout, site: Site, { strategy, parameters }: Policy): Memory {
  return { ...freshMemory(layout, site, parameters), ...firstBounds(layout, site, strategy) };
}

export function isFeasible({ layout, site }: Frame, policy: Policy): boolean {
  return infeasibility(layout.problem, site.point, site.rows).value <= policy.feasibilityTolerance;
}
