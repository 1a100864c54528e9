import { callable } from '../rules/rule.ts';

const step = (initial: number, description: string) =>
  ({ type: 'number', above: 0, atMost: 1e6, default: initial, description }) as const;

const FIRST_STEP = "The first step bound, as a fraction of each variable's size";

const penalty = {
  type: 'number',
  above: 0,
  atMost: 1e8,
  default: 100,
  description: "The first cost of missing a row, as a multiple of the objective's slope",
} as const;

/** Successive LP with a fixed step bound. It zigzags around an optimum that is not a vertex. */
export const moveLimit = callable({
  name: 'move-limit',
  summary: 'Take every LP step, within a fixed step bound; zigzags around an optimum that is not a vertex',
  drives: 'algebraic',
  parameters: { step: step(0.2, "The step bound, as a fraction of each variable's size"), penalty },
});

/** Penalty successive LP, with a step bound for each variable. */
export const trustRegion = callable({
  name: 'trust-region',
  summary: 'Take the LP step if it helps; a step bound for each variable halves when it turns back',
  drives: 'algebraic',
  parameters: { step: step(0.5, FIRST_STEP), penalty },
});

/** The LP step, improved by Newton's method from the LP's own basis. The default for algebraic models. */
export const curvature = callable({
  name: 'curvature',
  summary: "The LP step, improved by a Newton step from the LP's own basis",
  drives: 'algebraic',
  // A step of a whole size would land a variable exactly on zero, where so many functions are singular.
  parameters: { step: step(0.9, FIRST_STEP), penalty: { ...penalty, default: 1 } },
});
