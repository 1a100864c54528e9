export { damped } from './damped.ts';
export { fixedStep } from './fixed-step.ts';
