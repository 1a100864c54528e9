import { z } from 'zod';
import { At, list, Num, tableOf, text, whole, windowOf } from './common.ts';

const BasisStatus = z.enum(['lower', 'basic', 'upper', 'zero']);
export type BasisStatus = z.infer<typeof BasisStatus>;

/** A coefficient, with the name of the column (in a row) or of the row (in a column) that it lies in. */
export const Term = z.object({
  name: z.string(),
  coefficient: Num,
  previous: Num.optional().describe('Only if it was different in the iteration before. 0 if it is new'),
});
export type Term = z.infer<typeof Term>;

const RowOrColumn = z.object({
  name: z.string(),
  lower: Num,
  upper: Num,
  previousLower: Num.optional().describe('Only if it was different in the iteration before'),
  previousUpper: Num.optional(),
  terms: list(Term).describe('The first few. /api/lp/terms has them all'),
  termCount: whole,
  status: BasisStatus.nullable().describe('Null if the LP is not solved, or its solver has no basis'),
  previousStatus: BasisStatus.nullable(),
  changed: z.boolean().describe('Whether it is new, or a bound, cost or coefficient of it differs'),
  series: z.string().describe("The key that plots a row's dual or a column's value"),
});

export const LpRow = RowOrColumn.extend({
  equation: z.string().describe('Such as `VN1R + VN2R ≤ 9600`'),
  isBound: z.boolean().describe('Presolve made it a bound on its one variable, so it has no limits here'),
  activity: Num.nullable(),
  slack: Num.nullable(),
  dual: Num.nullable(),
  previousDual: Num.nullable(),
});
export type LpRow = z.infer<typeof LpRow>;

export const LpColumn = RowOrColumn.extend({
  equation: z.string().describe('Its bounds, such as `0 ≤ VN1R ≤ 5000`'),
  lowerRow: z.string().optional().describe('The row from which presolve took this bound'),
  upperRow: z.string().optional(),
  cost: Num,
  previousCost: Num.optional(),
  integer: z.boolean(),
  value: Num.nullable(),
  previous: Num.nullable(),
  reducedCost: Num.nullable(),
});
export type LpColumn = z.infer<typeof LpColumn>;

const filters = {
  changed: z.boolean().optional().describe('Only those that are `changed`'),
  binding: z.boolean().optional().describe('Only those at a bound'),
};

/** `dual` and `reducedCost` sort by size. `change` is the size of the move in a dual or a column's value. */
export const LpRowsQuery = windowOf('name', 'activity', 'slack', 'dual', 'change').extend(filters);
export const LpColumnsQuery = windowOf('name', 'value', 'cost', 'reducedCost', 'change').extend(filters);
export const LpRows = tableOf(LpRow);
export const LpColumns = tableOf(LpColumn);

export const LpTermsQuery = windowOf('name', 'coefficient').extend({
  of: z.enum(['row', 'column', 'objective']),
  name: text.optional().describe('Of the row or column'),
});
export const LpTerms = tableOf(Term);

/** One difference from the LP of the iteration before. */
export const LpChange = z.object({
  what: z.enum([
    'added',
    'removed',
    'sense',
    'offset',
    'cost',
    'lower',
    'upper',
    'integer',
    'coefficient',
    'basis',
  ]),
  row: z.string().nullable(),
  column: z.string().nullable(),
  before: z.union([z.number(), z.string()]).nullable().describe('A number, a basis status or a sense'),
  after: z.union([z.number(), z.string()]).nullable(),
});
export type LpChange = z.infer<typeof LpChange>;

export const LpChangesQuery = windowOf('name', 'change', 'relative');
export const LpChanges = tableOf(LpChange).extend({
  comparable: z.boolean().describe('False unless this iteration and the one before both have an LP'),
});

export const MpsQuery = At.extend({ form: z.enum(['free', 'fixed', 'lp']).optional() });

export const StepBound = z.object({
  name: z.string(),
  value: Num.describe('Where the variable is'),
  bound: Num.describe('How far the LP may move it'),
  lpValue: Num.nullable().describe('Where the LP put it'),
  binding: z.enum(['lower', 'upper']).nullable().describe('Set when the step bound is what stopped it'),
  series: z.string(),
});
export type StepBound = z.infer<typeof StepBound>;
export const StepBoundsQuery = windowOf('name', 'value', 'bound', 'move').extend({
  binding: filters.binding,
});
export const StepBounds = tableOf(StepBound);

/** A non-linear row at the end of the step. */
export const StepRow = z.object({
  name: z.string(),
  predicted: Num,
  actual: Num.nullable().describe('Null when the model has no value there'),
  error: Num.nullable().describe('Actual less predicted'),
  slack: Num.describe('How far the LP let the row be missed, at the price of the penalty'),
});
export type StepRow = z.infer<typeof StepRow>;
export const StepRowsQuery = windowOf('name', 'predicted', 'actual', 'error', 'slack');
export const StepRows = tableOf(StepRow);
