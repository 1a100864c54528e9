// What a client may say. docs/protocol.md is the specification.
import type { Datum } from '../../model/values.ts';
import { isRecord } from '../iterative/checked-values.ts';
import {
  anything,
  type Field,
  type FieldType,
  flag,
  listOf,
  number,
  numbers,
  object,
  oneOf,
  optional,
  recordOf,
  such,
  text,
} from './fields.ts';
import { unmarked } from './wire.ts';

export const PROTOCOL_VERSION = 1;

const tolerance = such<number>('0 or more', (value) => typeof value === 'number' && value >= 0);
const isLimit = (value: unknown): boolean => value === null || typeof value === 'number';

const limits = such<readonly [number | null, number | null]>(
  '[lower, upper]',
  (value) => Array.isArray(value) && value.length === 2 && value.every(isLimit),
);
const range = such<readonly [number, number, number?]>(
  '[low, high] or [low, high, step]',
  (value) => Array.isArray(value) && [2, 3].includes(value.length) && value.every(Number.isFinite),
);

const hello = object({
  type: oneOf('hello'),
  protocol: number,
  initial: recordOf(numbers),
  data: optional(recordOf(anything as Field<Datum>)),
  tolerance: optional(tolerance),
  relative: optional(flag),
  bounds: optional(recordOf(limits)),
  rule: optional(text),
  maxIterations: optional(number),
  vary: optional(recordOf(range)),
  sense: optional(oneOf('min', 'max')),
  hasTargets: optional(flag),
  hasLp: optional(flag),
  files: optional(listOf(text)),
  packages: optional(recordOf(text)),
  folder: optional(text),
  importPaths: optional(listOf(text)),
  uses: optional(recordOf(text)),
  compact: optional(flag),
  labels: optional(recordOf(object({ names: listOf(text), bare: optional(flag) }))),
});

const criterion = object({
  kind: oneOf('near', 'atLeast', 'atMost'),
  value: numbers,
  goal: numbers,
  tolerance: optional(tolerance),
  relative: optional(flag),
});

const result = object({
  type: oneOf('result'),
  targets: optional(recordOf(numbers)),
  residuals: optional(recordOf(numbers)),
  criteria: optional(recordOf(criterion)),
  watch: optional(recordOf(numbers)),
  objective: optional(number),
  carry: optional(anything as Field<Datum>),
  lp: optional(text),
});

const failure = object({
  type: oneOf('error'),
  message: text,
  traceback: optional(text),
  missing: optional(text),
});

export type Hello = FieldType<typeof hello>;
export type Result = FieldType<typeof result>;

/** The client's own word that it has failed. */
export class ClientError extends Error {
  /** The package that it could not find. */
  readonly missing?: string;
  readonly traceback?: string;

  constructor({ message, traceback, missing }: FieldType<typeof failure>) {
    super(message);
    this.traceback = traceback;
    this.missing = missing;
  }
}

function messageIn(line: string): unknown {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    const advice = /\b(NaN|Infinity)\b/.test(line)
      ? ' Write NaN as {"$number":"NaN"}, and infinities likewise.'
      : '';
    throw new Error(`it sent a line that is not JSON: ${JSON.stringify(line.slice(0, 80))}.${advice}`);
  }
  if (isRecord(json) && json.type === 'error') throw new ClientError(failure(json, ''));
  return unmarked(json);
}

export function helloIn(line: string): Hello {
  const message = messageIn(line);
  const version = isRecord(message) && message.type === 'hello' ? message.protocol : PROTOCOL_VERSION;
  if (typeof version === 'number' && version !== PROTOCOL_VERSION)
    throw new Error(
      `it speaks version ${version} of the protocol, and this Relinear speaks ${PROTOCOL_VERSION}.`,
    );
  return hello(message, '');
}

export const resultIn = (line: string): Result => result(messageIn(line), '');
