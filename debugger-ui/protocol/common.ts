import { z } from 'zod';
import { KIND_NAMES } from '../../machine/kind-names.ts';
import { STEP_NAMES } from '../../machine/step-names.ts';

/** JSON has no NaN or infinities, so they travel as text. `Number(value)` reads either form. */
export const Num = z.union([z.number(), z.enum(['NaN', 'Infinity', '-Infinity'])]).meta({ id: 'Num' });
export type Num = z.infer<typeof Num>;

export const list = <Item extends z.ZodType>(item: Item) => z.array(item).readonly();
export const whole = z.int().min(0);
export const text = z.string().max(2000);

export const RunName = z.string().min(1).max(400).describe("A run's name");

export const Status = z.enum([
  'converged',
  'iteration-limit',
  'time-limit',
  'stalled',
  'infeasible',
  'unbounded',
  'failed',
  'running',
  'paused',
  'interrupted',
]);
export type Status = z.infer<typeof Status>;

export const StepName = z.enum(STEP_NAMES);
export type StepName = z.infer<typeof StepName>;

/** A state of the chart, named after the step that comes next. */
export const Phase = z.enum(['start', ...StepName.options, 'ended']);
export type Phase = z.infer<typeof Phase>;

export const VariableKind = z.enum(['data', 'iterative', 'reestimated', 'lp', 'postLp', 'final']);
export type VariableKind = z.infer<typeof VariableKind>;

export const ModelKind = z.enum(KIND_NAMES);

export const OfRun = z.strictObject({ run: RunName });

/** A request that stays open until its work is done. Closing it stops the work. */
export const Task = OfRun.extend({
  task: z
    .string()
    .max(100)
    .optional()
    .describe('Any text. The stream then has `progress` events that bear it'),
});

/** A place in a run: an event, or the last event of an iteration, or with neither the latest event. */
export const At = OfRun.extend({
  event: whole.optional().describe('The index of an event, from 0'),
  iteration: whole.optional().describe('Instead of `event`: the last event of this iteration'),
});
export type At = z.infer<typeof At>;

export const MOST_ROWS = 1000;

/** Which part of a table to send. Rows that lack the value sorted by come last in either order. */
export const windowOf = <const Key extends string>(...keys: [Key, ...Key[]]) =>
  At.extend({
    search: text.optional().describe('Only names that hold this text, in any case'),
    sort: z.enum(keys).optional().describe("Default: the model's own order"),
    order: z.enum(['asc', 'desc']).optional().describe('Default: `asc` for names, `desc` for numbers'),
    offset: whole.optional(),
    limit: whole.max(MOST_ROWS).optional().describe('Default 100'),
  });

export const tableOf = <Row extends z.ZodType>(row: Row) =>
  z.object({
    total: whole.describe('How many rows match, of which `rows` is a window'),
    offset: whole,
    rows: list(row),
  });
export interface Table<Row> {
  readonly total: number;
  readonly offset: number;
  readonly rows: readonly Row[];
}

/** The body of every answer with a status of 400 or more. Generated clients know it by its id. */
export const ErrorBody = z
  .object({
    error: z.string().describe('What is wrong and how to mend it'),
    code: z.enum(['input', 'not-found', 'untrusted', 'refused', 'busy', 'log', 'worker', 'internal']),
    field: z.string().optional().describe('The part of the request at fault, as in `rule.parameters.next`'),
    column: whole.optional().describe('Where in a formula or a condition, from 1'),
  })
  .meta({ id: 'Problem' });
export type ErrorBody = z.infer<typeof ErrorBody>;

/** The answer to "would this be accepted?", for a form to ask as the user types. */
export const Checked = z.object({ problem: ErrorBody.nullable() });
export type Checked = z.infer<typeof Checked>;

export const maxPasses = whole.optional().describe("The most passes through the model's loop to make in all");

export const spending = {
  passes: whole.describe('The passes that were made'),
  outOfPasses: z.boolean().describe('`maxPasses` stopped the work before it was done'),
};
