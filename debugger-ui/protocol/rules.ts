import { z } from 'zod';
import { RULE_FAMILIES } from '../../machine/rules/rule.ts';
import { list, text } from './common.ts';

export const Scalar = z.union([z.number(), text, z.boolean()]);

/** A rule by name. It is never read as a path. A number may be given as the text that was typed. */
export const RuleChoice = z.strictObject({ name: text, parameters: z.record(text, Scalar) });
export type RuleChoice = z.infer<typeof RuleChoice>;

/** Without a `default` it must be given, unless it is `optional`. */
export const Parameter = z.object({
  type: z.enum(['number', 'integer', 'text', 'boolean']),
  description: z.string(),
  optional: z.boolean().optional(),
  default: Scalar.optional(),
  above: z.number().optional(),
  atLeast: z.number().optional(),
  atMost: z.number().optional(),
});
export type Parameter = z.infer<typeof Parameter>;

export const Rule = z.object({
  name: z.string(),
  summary: z.string(),
  drives: z.enum(RULE_FAMILIES),
  parameters: z.record(z.string(), Parameter),
});
export type Rule = z.infer<typeof Rule>;

export const Rules = z.object({ rules: list(Rule) });
