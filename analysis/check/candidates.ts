import { runnerOf } from '../../machine/kinds.ts';
import type { Bounds } from '../../machine/model-kind.ts';
import type { Parameter } from '../../machine/rules/rule.ts';
import type { NumberShape, Shape } from '../../model/data/shapes.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { rounded } from '../../model/numbers.ts';
import { pathTo } from '../../model/overrides.ts';
import { flatten } from '../../model/values.ts';
import { defaultsOf } from '../../operations/loading/models.ts';
import { type Limits, rangeWithin, startingRange } from './ranges.ts';
import { RULE_PREFIX } from './run-case.ts';
import type { Template } from './template.ts';
import type { Quantity, Range } from './types.ts';

/** A number of the model, and what can be said of it without being told. */
export interface Candidate extends Omit<Quantity, 'range'> {
  /** Its flat names. An algebraic model's variable is also an element of `x`. */
  readonly paths: readonly string[];
  /** Absent if there is no room to vary it in. */
  readonly range?: Range;
  readonly whole?: boolean;
  /** Whether it is varied when neither the model nor the user names any. */
  readonly usual?: boolean;
}

const ifRoomy = (range: Range): Range | undefined => (range[0] < range[1] ? range : undefined);

function limitsOfStarts({ model, state }: Template): Bounds {
  try {
    return runnerOf(model).bounds(model, state);
  } catch (error) {
    throw new InputError(`The model's bounds cannot be used: ${messageOf(error)}`);
  }
}

function starts(template: Template): Candidate[] {
  const { iterative, labels } = template.state;
  const { names, numbers } = flatten(iterative, labels);
  const { lower, upper, matters } = limitsOfStarts(template);
  const answer = flatten(template.answer ?? iterative).numbers;
  const unlabelled = flatten(iterative).names;
  return names.map((name, i) => ({
    name: name.startsWith(RULE_PREFIX) ? `iterative.${name}` : name,
    ...{ kind: 'start', own: numbers[i], declared: false, usual: matters?.[i] !== 0 },
    paths: name === unlabelled[i] ? [name] : [name, `${unlabelled[i].split('[')[0]}[${name}]`],
    range: ifRoomy(startingRange(numbers[i], answer[i] ?? numbers[i], { lower: lower[i], upper: upper[i] })),
  }));
}

function shapeAt(
  shape: Shape | undefined,
  [key, ...rest]: readonly (string | number)[],
): NumberShape | undefined {
  switch (shape?.kind) {
    case 'number':
      return shape;
    case 'list':
    case 'record':
      return shapeAt(shape.of, rest);
    case 'fields':
      return shapeAt(shape.fields[key], rest);
    case 'table':
      return shapeAt(shape.columns[rest[0]], []);
    case 'matrix':
      return shape.cells;
    default:
      return undefined;
  }
}

/** A limit that may not be reached is kept a tenth of the way off. */
function limitsOf({ min, max, above, below, integer }: Omit<NumberShape, 'kind'>, own: number): Limits {
  const short = (limit?: number) => limit !== undefined && rounded(limit + (own - limit) / 10, 12);
  const [lower, upper] = [short(above), short(below)];
  return { lower: lower === false ? min : lower, upper: upper === false ? max : upper, whole: integer };
}

function data({ model, state }: Template, taken: ReadonlySet<string>): Candidate[] {
  const { names, numbers } = flatten(state.data);
  const { shapes = {} } = defaultsOf(model);
  return names.map((name, i) => {
    const own = Number.isFinite(numbers[i]) ? numbers[i] : null;
    const [datum, ...path] = pathTo(name, state.data) ?? [];
    const limits = limitsOf(shapeAt(shapes[datum], path) ?? {}, own ?? 0);
    const [low, high] = own ? [own - Math.abs(own) / 2, own + Math.abs(own) / 2] : [0, 1];
    return {
      name: taken.has(name) || name.startsWith(RULE_PREFIX) ? `data.${name}` : name,
      ...{ kind: 'data', own, declared: false, paths: [name], whole: limits.whole },
      range: own === null ? undefined : ifRoomy(rangeWithin(low, high, limits)),
    };
  });
}

function parameter(name: string, schema: Parameter, value: unknown): Candidate[] {
  if (schema.type !== 'number' && schema.type !== 'integer') return [];
  const own = typeof value === 'number' ? value : null;
  const { atLeast: min, atMost: max, above } = schema;
  const centre = own || Math.min(1, (max ?? Infinity) / 2);
  const whole = schema.type === 'integer';
  const [low, high] = [centre / 4, centre * 4].sort((a, b) => a - b);
  const range = ifRoomy(rangeWithin(low, high, limitsOf({ min, max, above, integer: whole }, centre)));
  return [{ name: RULE_PREFIX + name, kind: 'rule', own, declared: false, paths: [], range, whole }];
}

/** Starts, then the rule's parameters, then data. */
export function candidatesOf(template: Template): Candidate[] {
  const { parameters } = template.state.settings.rule;
  const starting = starts(template);
  return [
    ...starting,
    ...Object.entries(template.rule.parameters).flatMap(([name, schema]) =>
      parameter(name, schema, parameters[name]),
    ),
    ...data(template, new Set(starting.map(({ name }) => name))),
  ];
}
