import { InputError } from '../errors.ts';
import type { Expression, Operand, Relation, Scope } from './expression.ts';
import type { Node } from './graph.ts';
import { FUNCTIONS, Op } from './operators.ts';

/** One operand, or arrays and records of them to any depth. */
type Operands = Operand | Float64Array | readonly Operands[] | { readonly [key: string]: Operands };

type Functions = { readonly [name in keyof typeof FUNCTIONS]: (argument: Operand) => Expression };

export interface Maths extends Functions {
  /** A number as an expression, to stand on the left: `constant(1).over(x)`. */
  readonly constant: (value: number) => Expression;
  /** The total of everything given, so `sum(flow)` adds up an indexed variable. */
  readonly sum: (...terms: Operands[]) => Expression;
  readonly min: (...terms: Operands[]) => Expression;
  readonly max: (...terms: Operands[]) => Expression;
  readonly atan2: (y: Operand, x: Operand) => Expression;
  /** `then` where the condition holds, else `otherwise`. The branch not taken may be undefined. */
  readonly when: (condition: Relation, then: Operand, otherwise: Operand) => Expression;
}

function elementsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value) || value instanceof Float64Array) return [...value];
  const isRecord =
    typeof value === 'object' &&
    value !== null &&
    [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return isRecord ? Object.values(value) : undefined;
}

function gather(scope: Scope, terms: Operands[], user: string): Node[] {
  const nodes: Node[] = [];
  const pending: unknown[] = [terms];
  while (pending.length > 0) {
    const next = pending.pop();
    const elements = elementsOf(next);
    if (elements) for (const element of elements.toReversed()) pending.push(element);
    else nodes.push(scope.unwrap(next, user));
  }
  return nodes;
}

export function mathsIn(scope: Scope): Maths {
  const { graph } = scope;
  const call =
    (name: string, op: Op, arity: number) =>
    (...operands: Operand[]): Expression => {
      // Arguments past the arity are those that Array.map adds.
      const nodes = Array.from({ length: arity }, (_, k) => scope.unwrap(operands[k], `${name}()`));
      return scope.wrap(graph.apply(op, nodes));
    };
  const extreme =
    (name: string, op: Op.Min | Op.Max) =>
    (...terms: Operands[]): Expression => {
      const nodes = gather(scope, terms, `${name}()`);
      if (nodes.length === 0) throw new InputError(`${name}() needs at least one term.`);
      return scope.wrap(graph.extreme(op, nodes));
    };
  const functions = Object.entries(FUNCTIONS).map(([name, op]) => [name, call(name, op, 1)]);

  return {
    ...(Object.fromEntries(functions) as Functions),
    constant: (value) => scope.wrap(scope.unwrap(value, 'constant()')),
    sum: (...terms) => scope.wrap(graph.sum(gather(scope, terms, 'sum()'))),
    min: extreme('min', Op.Min),
    max: extreme('max', Op.Max),
    atan2: call('atan2', Op.Atan2, 2),
    when(condition, then, otherwise) {
      const { body, lower, upper } = scope.use(condition, 'when()');
      const holds = (a: Node, b: Node): Node => graph.apply(Op.LessOrEqual, [a, b]);
      const above = lower > -Infinity ? holds(graph.constant(lower), body) : graph.constant(1);
      const below = upper < Infinity ? holds(body, graph.constant(upper)) : graph.constant(1);
      const branches = [scope.unwrap(then, 'when()'), scope.unwrap(otherwise, 'when()')] as const;
      return scope.wrap(graph.choose(graph.multiply(above, below), ...branches));
    },
  };
}
