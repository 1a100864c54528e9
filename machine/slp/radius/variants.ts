import type { Options } from '../options.ts';
import { fixed } from './fixed.ts';
import { perVariable } from './per-variable.ts';
import type { RadiusUpdate } from './trust-region.ts';
import { twoRadii } from './two-radii.ts';

const UPDATES: Record<Options['radius']['variant'], RadiusUpdate> = {
  fixed,
  'per-variable': perVariable,
  'two-radii': twoRadii,
};

export const radiusUpdate = ({ radius }: Options): RadiusUpdate => UPDATES[radius.variant];
