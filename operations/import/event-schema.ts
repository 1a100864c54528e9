import { z } from 'zod';
import type { RunEvent } from '../../machine/events.ts';

// A hash shows that an event has not changed, not that it was ever well formed.
const number = z.custom<number>((value) => typeof value === 'number', 'expected a number');
const doubles = z.instanceof(Float64Array);
const integers = z.instanceof(Int32Array);
const bytes = z.instanceof(Uint8Array);
const names = z.array(z.string());
const record = <Member extends z.ZodType>(member: Member) => z.record(z.string(), member);

const value: z.ZodType = z.lazy(() => z.union([number, doubles, z.array(value), record(value)]));
const values = record(value);
const data = record(z.unknown());
const source = z.object({
  format: z.enum(['module', 'mps', 'nl']),
  entry: z.string(),
  files: record(z.union([z.string(), bytes])),
  folder: z.string().optional(),
});
const settings = z.object({
  rule: z.object({
    name: z.string(),
    parameters: record(z.union([number, z.string(), z.boolean()])),
    source: source.optional(),
  }),
  solver: z.string(),
  maxIterations: z.int(),
  tolerance: number.optional(),
  tolerances: record(number).optional(),
  timeLimit: number.optional(),
  seed: z.int(),
  start: z.int().optional(),
});
const beginning = { set: z.object({ data, iterative: data }), versions: record(z.string()) };
const effort = { start: z.enum(['cold', 'warm', 'cold-retry']), pivots: number.nullable() };
const unsolved = ['infeasible', 'unbounded', 'time-limit', 'failed'] as const;

const matrix = z
  .object({
    sense: z.enum(['min', 'max']),
    offset: number,
    columnNames: names,
    cost: doubles,
    columnLower: doubles,
    columnUpper: doubles,
    integer: bytes,
    rowNames: names,
    rowLower: doubles,
    rowUpper: doubles,
    starts: integers,
    entryRows: integers,
    entryValues: doubles,
  })
  .refine(
    (lp) =>
      [lp.cost, lp.columnLower, lp.columnUpper, lp.integer].every(
        ({ length }) => length === lp.columnNames.length,
      ) &&
      [lp.rowLower, lp.rowUpper].every(({ length }) => length === lp.rowNames.length) &&
      [lp.entryRows, lp.entryValues].every(({ length }) => length === lp.starts[lp.columnNames.length]) &&
      lp.starts.every((start, j) => start >= (lp.starts[j - 1] ?? 0)) &&
      lp.entryRows.every((row) => row >= 0 && row < lp.rowNames.length),
    'its parts do not fit together',
  );

const verdict = z.object({
  kind: z.enum(['atLeast', 'atMost', 'near']),
  passed: z.boolean(),
  distance: number,
  tolerance: number,
  value: number,
  goal: number,
});

const FIELDS: { readonly [Type in RunEvent['type']]: z.ZodRawShape } = {
  'run.started': {
    ...beginning,
    model: z.object({ name: z.string(), kind: z.enum(['steps', 'algebraic']), source: source.optional() }),
    settings,
    input: z.string(),
    dataFiles: record(z.string()),
  },
  'run.branched': { ...beginning, settings: settings.partial(), reason: z.string().optional() },
  'data.loaded': { values: data, labels: record(z.object({ names })) },
  'variables.initialised': { values },
  'variables.reestimated': { values },
  'lp.generated': { matrix },
  'lp.solved': {
    ...effort,
    optimum: z.object({
      objective: number,
      values: doubles,
      duals: doubles,
      basis: z.object({ columns: bytes, rows: bytes }).optional(),
    }),
  },
  'lp.unsolved': { ...effort, status: z.enum(unsolved), message: z.string(), recoverable: z.boolean() },
  'solution.read': { values },
  'postLp.calculated': { values, objective: number, objectiveReads: names.optional() },
  'solution.tested': {
    criteria: record(verdict),
    passed: z.boolean(),
    aim: z.object({ residuals: values, targets: values.optional() }).optional(),
  },
  'variables.adjusted': { values, reason: z.string(), memory: data.optional() },
  'solution.finalised': { values, message: z.string().optional(), report: names.optional() },
  'step.failed': { step: z.string(), message: z.string() },
  'run.stopped': { status: z.enum([...unsolved, 'iteration-limit', 'stalled']), message: z.string() },
};

const [first, ...others] = Object.entries(FIELDS).map(([type, fields]) =>
  z.object({ type: z.literal(type), iteration: z.int(), reads: names.optional(), ...fields }),
);
const schema = z.discriminatedUnion('type', [first, ...others]);

/** What is wrong with the form of an event from elsewhere, if anything is. */
export function malformation(event: unknown): string | undefined {
  const issue = schema.safeParse(event).error?.issues[0];
  return issue && `${issue.path.join('.')}: ${issue.message}`;
}
