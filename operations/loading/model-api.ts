// What a model or a rule gets when it imports 'relinear'. Every name here is kept for good.

export { defineRule, type Rule } from '../../machine/rules/rule.ts';
export * from '../../machine/rules/step-rules.ts';
export * from '../../machine/slp/rules.ts';
export * from '../../model/algebraic/index.ts';
export { atLeast, atMost, type Criterion, near } from '../../model/criteria.ts';
export type { DataShapes } from '../../model/data/shapes.ts';
export { defineModel, type RuleChoice, type StepModel } from '../../model/define-model.ts';
export { InputError } from '../../model/errors.ts';
export type { LpBuilder } from '../../model/lp/builder.ts';
export type { Solution } from '../../model/lp/solution.ts';
export * from '../../model/piecewise/index.ts';
