export { adaptive } from './adaptive.ts';
export { aitken } from './aitken.ts';
export { anderson } from './anderson.ts';
export { bisection } from './bisection.ts';
export { damped } from './damped.ts';
export { fixedStep } from './fixed-step.ts';
export { formula } from './formula.ts';
export { secant } from './secant.ts';
