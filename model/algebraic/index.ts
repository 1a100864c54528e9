export type { ProblemBuilder } from './builder.ts';
export { defineProblem } from './define-problem.ts';
export type { Expression } from './expression.ts';
export type { AlgebraicModel } from './problem.ts';
