import { z } from 'zod';
import { list, maxPasses, Num, OfRun, Status, spending, Task, tableOf, text, whole } from './common.ts';

const Range = z
  .tuple([z.number(), z.number(), z.number().optional()])
  .readonly()
  .describe('Low, high and step');
const Case = z.record(text, z.number()).describe('Values by the names of quantities');

export const Quantity = z.object({
  name: z.string().describe('A flat name, or `rule.NAME` for a parameter of the rule'),
  kind: z.enum(['start', 'data', 'rule']),
  own: Num.nullable().describe('Its value when it is not varied'),
  range: Range,
  declared: z.boolean().describe("Whether the model's `vary` names it"),
});
export type Quantity = z.infer<typeof Quantity>;

export const QuantitiesQuery = OfRun.extend({
  search: text.optional(),
  offset: whole.optional(),
  limit: whole.max(1000).optional(),
});
export const Quantities = tableOf(Quantity);

/** The run lends its model, its data and its latest settings. */
const Cases = Task.extend({
  maxPasses,
  within: whole.min(1).optional().describe('Each case must converge in this many iterations'),
  sameAnswer: z.union([z.boolean(), z.literal('objective')]).optional(),
  invariants: z.record(text, text).optional().describe('Formulas that must hold at every iteration, by name'),
});

const Violation = z.object({
  property: z.enum(['converges', 'same-answer', 'invariant']),
  message: z.string(),
  iteration: whole,
});

export const CheckRequest = Cases.extend({
  vary: z.record(text, z.union([Range, z.literal(true)])).optional(),
  cases: whole.min(1).max(100_000).optional(),
  seed: whole.optional(),
});

export const CheckResult = z.object({
  ok: z.boolean(),
  interrupted: z.boolean(),
  ...spending,
  run: z.string().nullable().describe('The stored counterexample'),
  seed: z.number(),
  cases: whole,
  varied: list(Quantity).describe('The first 200'),
  properties: list(z.string()),
  iterations: z.object({ least: z.number(), median: z.number(), most: z.number() }).nullable(),
  counterexample: Violation.extend({
    values: Case.describe('Of the quantities whose own values would not do'),
    reference: z.string().nullable().describe('The stored run that it disagrees with'),
  }).nullable(),
});
export type CheckResult = z.infer<typeof CheckResult>;

const Axis = z.strictObject({ name: text, range: Range.optional() });
export const MapRequest = Cases.extend({ x: Axis, y: Axis, size: whole.min(2).max(101).optional() });

export const MapCell = z.object({
  column: whole,
  row: whole,
  values: Case,
  status: Status,
  iterations: whole,
  objective: Num.nullable(),
  answer: whole.nullable().describe('Cells with one number reached one answer'),
  violation: Violation.nullable(),
});
export type MapCell = z.infer<typeof MapCell>;

const Ticks = Quantity.extend({ values: list(z.number()) });
export const OutcomeMap = z.object({
  x: Ticks,
  y: Ticks,
  cells: list(MapCell),
  interrupted: z.boolean(),
  ...spending,
});
export type OutcomeMap = z.infer<typeof OutcomeMap>;

export const CaseRequest = OfRun.extend({ values: Case });
