import { z } from 'zod';
import { unknownName } from '../../../model/errors.ts';
import { parseNumber } from '../../../model/numbers.ts';
import { Refusal } from '../errors.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** A query holds only text. What cannot be read as its type stays text, for the schema to refuse. */
function typed(text: unknown, schema: JsonSchema | undefined): unknown {
  if (schema?.type === 'array') return [text].flat();
  if (typeof text !== 'string') return text;
  if (schema?.type === 'integer' || schema?.type === 'number') return parseNumber(text) ?? text;
  return schema?.type === 'boolean' && (text === 'true' || text === 'false') ? text === 'true' : text;
}

function refusalOf(issue: z.core.$ZodIssue, fields: readonly string[]): Refusal {
  if (issue.code === 'unrecognized_keys') {
    const field = [...issue.path, issue.keys[0]].join('.');
    return new Refusal('input', unknownName('field', field, issue.path.length === 0 ? fields : []), {
      field,
    });
  }
  const field = issue.path.join('.') || undefined;
  return new Refusal('input', `${field ?? 'The request'}: ${issue.message}.`, { field });
}

/** Unlike Fastify's own validator, it drops no unknown field and reads no empty text as 0. */
export function validatorOf(schema: z.ZodType, inQuery: boolean) {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input' });
  const fromQuery = (query: object) =>
    Object.fromEntries(
      Object.entries(query).map(([key, text]) => [key, typed(text, properties[key] as JsonSchema)]),
    );
  return (given: unknown): { value: unknown } | { error: Error } => {
    const parsed = schema.safeParse(inQuery ? fromQuery(given as object) : given);
    return parsed.success
      ? { value: parsed.data }
      : { error: refusalOf(parsed.error.issues[0], Object.keys(properties)) };
  };
}
