import { callable } from '../rules/rule.ts';
import { parametersOf } from './parameters.ts';
import type { PresetName } from './presets.ts';

/** Of the method that all three are presets of. */
const REVISION = 2;

const ruleFor = (name: PresetName, summary: string) =>
  callable({ name, summary, revision: REVISION, drives: 'algebraic', parameters: parametersOf(name) });

/** Successive LP with a fixed step bound. It zigzags around an optimum that is not a vertex. */
export const moveLimit = ruleFor(
  'move-limit',
  'Take every LP step, within a fixed step bound; zigzags around an optimum that is not a vertex',
);

/** Penalty successive LP, with a step bound for each variable. */
export const trustRegion = ruleFor(
  'trust-region',
  'Take the LP step if it helps; a step bound for each variable halves when it turns back',
);

/** The LP step, improved by Newton's method from the LP's own basis. The default for algebraic models. */
export const curvature = ruleFor(
  'curvature',
  "The LP step, improved by a Newton step from the LP's own basis",
);
