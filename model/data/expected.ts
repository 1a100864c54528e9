import { InputError, unknownName } from '../errors.ts';
import { type Data, type Datum, isList } from '../values.ts';
import { Names } from './names.ts';
import type { DataShapes, MatrixShape, ScalarShape, Shape } from './shapes.ts';

export interface ExpectedList {
  readonly kind: 'list';
  readonly of: Expected;
  readonly length?: number;
  readonly typed: boolean;
  readonly key?: string;
}

export interface ExpectedRecord {
  readonly kind: 'record';
  readonly of: Expected;
  readonly required: readonly string[];
  /** The keys that the model knows of, for their spelling. */
  readonly names: Names;
}

export interface ExpectedFields {
  readonly kind: 'fields';
  readonly fields: ReadonlyMap<string, Expected>;
  readonly names: Names;
}

export type ExpectedMatrix = MatrixShape & { readonly names: Names };

/** A declared shape, completed with what the default value shows. */
export type Expected =
  ScalarShape | ExpectedList | ExpectedRecord | ExpectedFields | ExpectedMatrix | { readonly kind: 'any' };

export function isScalar(expected: Expected): expected is ScalarShape {
  return expected.kind === 'number' || expected.kind === 'text' || expected.kind === 'flag';
}

export function isOptional(expected: Expected): boolean {
  return isScalar(expected) && expected.blank !== undefined;
}

export function expectFields(fields: Iterable<readonly [string, Expected]>): ExpectedFields {
  const byName = new Map(fields);
  return { kind: 'fields', fields: byName, names: new Names(byName.keys()) };
}

const isRecord = (datum: Datum): datum is Data => typeof datum === 'object' && !!datum && !isList(datum);
const itemsOf = (samples: readonly Datum[]): Datum[] =>
  samples.flatMap((sample) => (isList(sample) ? [...sample] : []));
const keysOf = (samples: readonly Datum[]): string[] => [
  ...new Set(samples.filter(isRecord).flatMap((sample) => Object.keys(sample))),
];
const valuesOf = (samples: readonly Datum[]): Datum[] =>
  samples.filter(isRecord).flatMap((sample) => Object.values(sample));
const fieldOf = (samples: readonly Datum[], key: string): Datum[] =>
  samples.filter(isRecord).flatMap((sample) => (Object.hasOwn(sample, key) ? [sample[key]] : []));
const areTyped = (samples: readonly Datum[]): boolean => samples[0] instanceof Float64Array;

/** The narrowest shape that all of `samples` have. */
function infer(samples: readonly Datum[]): Expected {
  const all = (type: string): boolean => samples.every((sample) => typeof sample === type);
  if (samples.length === 0) return { kind: 'any' };
  if (all('string')) return samples.includes('') ? { kind: 'text', blank: '' } : { kind: 'text' };
  if (all('boolean')) return { kind: 'flag' };
  if (all('number')) {
    const [min, max] = [-Infinity, Infinity].map((end) => (samples.includes(end) ? end : undefined));
    return { kind: 'number', min, max };
  }
  if (samples.every(isList)) {
    const typed = areTyped(samples);
    return { kind: 'list', of: infer(typed ? [0, ...itemsOf(samples)] : itemsOf(samples)), typed };
  }
  if (!samples.every(isRecord)) return { kind: 'any' };
  const keys = keysOf(samples);
  if (keys.length > 0 && samples.every((sample) => Object.keys(sample).length === keys.length)) {
    return expectFields(keys.map((key) => [key, infer(fieldOf(samples, key))]));
  }
  return { kind: 'record', of: infer(valuesOf(samples)), required: [], names: new Names(keys) };
}

/** The options of each kind of shape. */
const OPTIONS = new Map([
  ['number', ['min', 'max', 'above', 'below', 'integer', 'blank']],
  ['text', ['oneOf', 'blank']],
  ['flag', ['blank']],
  ['list', ['of', 'length']],
  ['record', ['of', 'required']],
  ['fields', ['fields']],
  ['table', ['columns', 'key']],
  ['matrix', ['rows', 'columns', 'ignore', 'cells']],
]);

// Model files are not type-checked when they run, and a misspelt option would switch a check off.
function checkOptions(shape: Shape | undefined, name: string): void {
  const refuse = (problem: string): never => {
    throw new InputError(`The model's shape for ${name} is wrong. ${problem}`);
  };
  if (!shape?.kind) refuse(`It needs a "kind": one of ${[...OPTIONS.keys()].join(', ')}.`);
  const { kind, ...given } = shape as Shape;
  const options = OPTIONS.get(kind) ?? refuse(unknownName('kind', String(kind), OPTIONS.keys()));
  for (const option of Object.keys(given)) {
    if (!options.includes(option)) refuse(unknownName('option', option, options));
  }
  if (['list', 'record', 'fields', 'table'].includes(kind) && !(options[0] in given)) {
    refuse(`It needs "${options[0]}".`);
  }
  if (shape?.kind === 'table' && shape.key !== undefined && !Object.hasOwn(shape.columns, shape.key)) {
    refuse(unknownName('column', shape.key, Object.keys(shape.columns)));
  }
}

function complete(shape: Shape, samples: readonly Datum[], name: string): Expected {
  checkOptions(shape, name);
  switch (shape.kind) {
    case 'list': {
      const of = complete(shape.of, itemsOf(samples), name);
      return { ...shape, of, typed: of.kind === 'number' && areTyped(samples) };
    }
    case 'table': {
      const of = complete({ kind: 'fields', fields: shape.columns }, itemsOf(samples), name);
      return { kind: 'list', of, key: shape.key, typed: false };
    }
    case 'record': {
      const { required = [] } = shape;
      const names = new Names([...required, ...keysOf(samples)]);
      return { kind: 'record', of: complete(shape.of, valuesOf(samples), name), required, names };
    }
    case 'fields':
      return expectFields(
        Object.entries(shape.fields).map(([key, field]) => [
          key,
          complete(field, fieldOf(samples, key), `${name}[${key}]`),
        ]),
      );
    case 'matrix': {
      if (shape.cells) checkOptions(shape.cells, `the cells of ${name}`);
      const declared = new Names([shape.rows, shape.columns, shape.ignore].flatMap((names) => names ?? []));
      const shown = itemsOf([...fieldOf(samples, 'rows'), ...fieldOf(samples, 'columns')]).map(String);
      return { ...shape, names: new Names([...declared.all, ...shown.filter((one) => !declared.find(one))]) };
    }
    default:
      return shape;
  }
}

/** What each datum of a model must hold. */
export function expectData(defaults: Data, shapes: DataShapes = {}): ExpectedFields {
  return expectFields(
    keysOf([defaults, shapes as unknown as Data]).map((name) => {
      const samples = fieldOf([defaults], name);
      return [name, Object.hasOwn(shapes, name) ? complete(shapes[name], samples, name) : infer(samples)];
    }),
  );
}
