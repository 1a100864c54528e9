import { gather } from '../../linalg/vectors.ts';
import type { RadiusUpdate } from './trust-region.ts';

/** Move limits that keep the lengths that they start with. */
export const fixed: RadiusUpdate = {
  initialShape: ({ nonlinearVariables }, { sizes }) => gather(sizes, nonlinearVariables),
  stepBounds: (_formulation, _iterate, { radius, lpShare, shape }) =>
    shape.map((size) => radius * lpShare * size),
  afterAccepted: ({ options }) => ({ radius: options.radius.initial }),
};
