export type { Curve } from './curve.ts';
export { type Fit, type Piecewise, piecewise } from './piecewise.ts';
