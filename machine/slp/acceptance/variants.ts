import type { Options } from '../options.ts';
import type { Trial } from './merit-function.ts';

/** Whether a trial point becomes the next iterate. */
type Acceptance = (trial: Trial, options: Options) => boolean;

const ACCEPTANCES: Record<Options['acceptance']['variant'], Acceptance> = {
  always: () => true,
  'sufficient-decrease': ({ reductionRatio }, { acceptance }) => reductionRatio >= acceptance.leastRatio,
};

export const isAcceptable: Acceptance = (trial, options) =>
  ACCEPTANCES[options.acceptance.variant](trial, options);
