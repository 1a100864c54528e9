import { InputError, unknownName } from '../../model/errors.ts';
import * as algebraicRules from '../slp/presets.ts';
import type { RuleInfo } from './rule.ts';
import * as stepRules from './step-rules.ts';

/** Every built-in rule. */
export const RULES: readonly RuleInfo[] = Object.values({ ...stepRules, ...algebraicRules }).map(
  (rule) => rule.definition,
);

export function builtInRule(name: string): RuleInfo {
  const rule = RULES.find((candidate) => candidate.name === name);
  if (rule) return rule;
  const names = RULES.map((candidate) => candidate.name);
  throw new InputError(`${unknownName('rule', name, names)} "relinear rules" lists them.`);
}
