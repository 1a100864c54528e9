import type { LpOptimum } from '../../../model/lp/lp.ts';
import { clamp } from '../../../model/numbers.ts';
import { gather } from '../../linalg/vectors.ts';
import { agreement, type Trial } from '../acceptance/merit-function.ts';
import type { Layout } from '../formulation.ts';
import type { Site } from '../iterate.ts';
import type { Memory, Parameters } from '../memory.ts';
import { lpStep } from '../step/lp-step.ts';
import { curvatureStep } from '../step/slqp-step.ts';
import type { Frame } from '../subproblem/subproblem.ts';

type Bounds = Partial<Pick<Memory, 'radius' | 'lpShare' | 'shape' | 'heading'>>;

/** The decisions in which the three rules differ. */
export interface Strategy {
  readonly step: (frame: Frame, optimum: LpOptimum, pivots: number) => Trial;
  readonly accepts: (trial: Trial) => boolean;
  /** The step bounds to go on with from `next`, the site that was accepted. */
  readonly afterAccepting: (frame: Frame, trial: Trial, parameters: Parameters) => Bounds;
  /** Whether step bounds keep the length that they start with, or follow each variable's size. */
  readonly hasFixedBounds: boolean;
  /** Whether its step can tell a saddle or a plateau from an optimum. */
  readonly isSecondOrder?: boolean;
}

/** Shares of the predicted reduction: enough to take the step, to keep the radius, and to widen it. */
const ACCEPTABLE = 1e-4;
const POOR = 0.25;
const GOOD = 0.75;
const SHRINK = 0.25;
const WIDEN = 2;
const LARGEST_RADIUS = 1e3;
const NARROWEST_SHAPE = 1e-4;
/** The LP's step bound stays above this many sizes, well clear of the solver's tolerance. */
const SMALLEST_LP_RADIUS = 1e-4;

export function stepBounds(
  { curved }: Layout,
  site: Site,
  memory: Memory,
  { hasFixedBounds }: Strategy,
): Float64Array {
  const radius = memory.radius * memory.lpShare;
  return memory.shape.map((factor, k) => radius * factor * (hasFixedBounds ? 1 : site.sizes[curved[k]]));
}

export function firstBounds({ curved }: Layout, site: Site, { hasFixedBounds }: Strategy): Bounds {
  return hasFixedBounds ? { shape: gather(site.sizes, curved) } : {};
}

export function afterRejecting({ memory }: Frame, { reach }: Trial): Pick<Memory, 'radius' | 'lpShare'> {
  const radius = SHRINK * memory.radius * clamp(reach, 1e-3, 1);
  return { radius, lpShare: Math.min(1, (memory.lpShare * memory.radius) / radius) };
}

function nextRadius({ memory: { radius } }: Frame, trial: Trial): number {
  const share = agreement(trial);
  if (share < POOR) return (radius * clamp(trial.reach, 0.1, 1)) / 2;
  return share > GOOD
    ? clamp(WIDEN * trial.reach * radius, radius, Math.max(radius, LARGEST_RADIUS))
    : radius;
}

/** Halves the bound of a variable that turns back, and doubles that of one that presses on against it. */
function nextShape(
  { layout, site, memory, stepBound }: Frame,
  { proposal }: Trial,
): Required<Pick<Bounds, 'shape' | 'heading'>> {
  const shape = memory.shape.slice();
  const heading = memory.heading.slice();
  layout.curved.forEach((j, k) => {
    const move = ((proposal.point[j] - site.point[j]) * memory.lpShare) / stepBound[k];
    if (Math.abs(move) < 1e-6) return;
    if (move * heading[k] < 0) shape[k] = Math.max(NARROWEST_SHAPE, shape[k] / 2);
    else if (Math.abs(move) > 0.99) shape[k] = Math.min(1, shape[k] * 2);
    heading[k] = Math.sign(move);
  });
  return { shape, heading };
}

const helps = (trial: Trial): boolean => agreement(trial) >= ACCEPTABLE;

export const STRATEGIES = {
  'move-limit': {
    step: lpStep,
    accepts: () => true,
    afterAccepting: (_frame, _trial, { step }) => ({ radius: step }),
    hasFixedBounds: true,
  },
  // Penalty SLP (Zhang, Kim and Lasdon, 1985).
  'trust-region': {
    step: lpStep,
    accepts: helps,
    afterAccepting: (frame, trial) => ({ radius: nextRadius(frame, trial), ...nextShape(frame, trial) }),
    hasFixedBounds: false,
  },
  curvature: {
    step: curvatureStep,
    isSecondOrder: true,
    accepts: helps,
    afterAccepting: (frame, trial) => {
      const radius = nextRadius(frame, trial);
      if (!trial.proposal.isSecondOrder) return { radius, lpShare: 1, ...nextShape(frame, trial) };
      // An LP that looks no further than the steps being taken finds the rows that are active nearby.
      const lpRadius = Math.max(trial.reach * frame.memory.radius, SMALLEST_LP_RADIUS);
      return {
        radius,
        lpShare: trial.reach > 0.99 ? 1 : Math.min(1, lpRadius / radius),
        shape: frame.memory.shape.map((factor) => Math.min(1, WIDEN * factor)),
      };
    },
    hasFixedBounds: false,
  },
} as const satisfies Record<string, Strategy>;
