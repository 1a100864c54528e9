import { z } from 'zod';
import type { Criterion, Verdicts } from '../model/criteria.ts';
import type { Lp, LpOptimum } from '../model/lp/lp.ts';
import type { Data, Datum, Labels, Value, Values } from '../model/values.ts';

/** In its type alone. `.readonly()` freezes even a value that it refuses, and throws if that is a typed array. */
export const readonly = <Schema extends z.ZodType>(schema: Schema) =>
  schema as unknown as z.ZodReadonly<Schema>;

/** With NaN and the infinities, which `z.number()` refuses. */
export const number = z.custom<number>((value) => typeof value === 'number', 'expected a number');
export const texts = readonly(z.array(z.string()));
export const bytes: z.ZodType<Uint8Array> = z.instanceof(Uint8Array);
export const record = <Member extends z.ZodType>(member: Member) => readonly(z.record(z.string(), member));
export const doubles: z.ZodType<Float64Array> = z.instanceof(Float64Array);
export const integers: z.ZodType<Int32Array> = z.instanceof(Int32Array);

const value: z.ZodType<Value> = z.lazy(() => z.union([number, doubles, z.array(value), record(value)]));
export const values: z.ZodType<Values> = record(value);
/** The data of a JavaScript model may hold whatever the log can. */
export const datum = z.unknown() as z.ZodType<Datum>;
export const data: z.ZodType<Data> = record(datum);
export const labels: z.ZodType<Labels> = record(z.object({ names: texts, bare: z.boolean().optional() }));

export const lp: z.ZodType<Lp> = z
  .object({
    sense: z.enum(['min', 'max']),
    offset: number,
    columnNames: texts,
    cost: doubles,
    columnLower: doubles,
    columnUpper: doubles,
    integer: bytes,
    rowNames: texts,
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

export const optimum: z.ZodType<LpOptimum> = z.object({
  objective: number,
  values: doubles,
  duals: doubles,
  basis: z.object({ columns: bytes, rows: bytes }).optional(),
});

const criterionKind = z.enum(['atLeast', 'atMost', 'near']);

export const criteria: z.ZodType<{ readonly [name: string]: Criterion }> = record(
  z.object({
    kind: criterionKind,
    value,
    goal: value,
    tolerance: number.optional(),
    relative: z.boolean().optional(),
  }),
);

export const verdicts: z.ZodType<Verdicts> = record(
  z.object({
    kind: criterionKind,
    passed: z.boolean(),
    distance: number,
    tolerance: number,
    value: number,
    goal: number,
    worst: z.string().optional(),
  }),
);
