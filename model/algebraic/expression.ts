import { InputError } from '../errors.ts';
import type { Graph, Node } from './graph.ts';

export type Operand = Expression | number;

/** A formula over a problem's variables. JavaScript's own operators do not work on it: use its methods. */
export interface Expression {
  plus(...terms: Operand[]): Expression;
  minus(...terms: Operand[]): Expression;
  times(...factors: Operand[]): Expression;
  over(divisor: Operand): Expression;
  power(exponent: Operand): Expression;
  negated(): Expression;
  atLeast(limit: Operand): Relation;
  atMost(limit: Operand): Relation;
  equals(value: Operand): Relation;
  between(lower: number, upper: number): Relation;
}

/** A comparison of expressions, for `subjectTo` or as the condition of `when`. */
export interface Relation {
  readonly lower: number;
  readonly upper: number;
}

/** `lower ≤ body ≤ upper`. */
class Comparison implements Relation {
  constructor(
    readonly body: Node,
    readonly lower: number,
    readonly upper: number,
  ) {}
}

export function describe(value: unknown): string {
  if (value instanceof Formula) return 'an expression';
  if (value instanceof Comparison) return 'a comparison';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') return `the text ${JSON.stringify(value)}`;
  return typeof value === 'object' && value !== null ? 'a record' : String(value);
}

/** The expressions of one problem. Models run without a type check, so every operand is checked here. */
export class Scope {
  /** Each comparison, and whether it has been used. */
  private readonly comparisons = new Map<unknown, boolean>();

  constructor(readonly graph: Graph) {}

  get unusedComparisons(): number {
    return [...this.comparisons.values()].filter((used) => !used).length;
  }

  wrap(node: Node): Expression {
    return new Formula(this, node);
  }

  unwrap(operand: unknown, user: string): Node {
    if (typeof operand === 'number' && Number.isFinite(operand)) return this.graph.constant(operand);
    if (operand instanceof Formula) {
      if (operand.scope === this) return operand.node;
      throw new InputError(
        `${user} was given an expression from another problem. Build it inside "formulate".`,
      );
    }
    const remedy =
      operand === undefined
        ? ' Check the spelling of its name or index.'
        : typeof operand === 'object' && operand !== null && !(operand instanceof Comparison)
          ? ' Pick one element, or add them up with sum().'
          : '';
    throw new InputError(
      `${user} needs an expression or a finite number, but got ${describe(operand)}.${remedy}`,
    );
  }

  compare(body: Node, lower: number, upper: number): Relation {
    const comparison = new Comparison(body, lower, upper);
    this.comparisons.set(comparison, false);
    return comparison;
  }

  use(relation: unknown, user: string): Comparison {
    if (!this.comparisons.has(relation)) {
      throw new InputError(
        `${user} needs a comparison of this problem's expressions, but got ${describe(relation)}. ` +
          'Write one with .atLeast(), .atMost(), .equals() or .between().',
      );
    }
    this.comparisons.set(relation, true);
    return relation as Comparison;
  }
}

class Formula implements Expression {
  constructor(
    readonly scope: Scope,
    readonly node: Node,
  ) {}

  plus(...terms: Operand[]): Expression {
    return this.add(terms, 1, 'plus()');
  }

  minus(...terms: Operand[]): Expression {
    return this.add(terms, -1, 'minus()');
  }

  times(...factors: Operand[]): Expression {
    const { scope } = this;
    const nodes = factors.map((factor) => scope.unwrap(factor, 'times()'));
    return scope.wrap(nodes.reduce((product, node) => scope.graph.multiply(product, node), this.node));
  }

  over(divisor: Operand): Expression {
    const { scope } = this;
    if (divisor === 0) throw new InputError('over() was given 0 as its divisor.');
    return scope.wrap(scope.graph.divide(this.node, scope.unwrap(divisor, 'over()')));
  }

  power(exponent: Operand): Expression {
    const { scope } = this;
    return scope.wrap(scope.graph.power(this.node, scope.unwrap(exponent, 'power()')));
  }

  negated(): Expression {
    return this.times(-1);
  }

  atLeast(limit: Operand): Relation {
    const [body, bound] = this.against(limit, 'atLeast()', -Infinity);
    return this.scope.compare(body, bound, Infinity);
  }

  atMost(limit: Operand): Relation {
    const [body, bound] = this.against(limit, 'atMost()', Infinity);
    return this.scope.compare(body, -Infinity, bound);
  }

  equals(value: Operand): Relation {
    const [body, bound] = this.against(value, 'equals()');
    return this.scope.compare(body, bound, bound);
  }

  between(lower: number, upper: number): Relation {
    for (const limit of [lower, upper]) {
      if (typeof limit === 'number' && !Number.isNaN(limit)) continue;
      throw new InputError(
        `between() needs two numbers, but got ${describe(limit)}. For other limits, use atLeast() and atMost().`,
      );
    }
    return this.scope.compare(this.node, lower, upper);
  }

  [Symbol.toPrimitive](): never {
    throw new InputError(
      "An expression has no value yet, so JavaScript's operators and Math do not work on it. Write " +
        'x.plus(y) for x + y, x.times(2) for 2 * x, x.atMost(5) for x <= 5, and take log, exp and the rest ' +
        'from the second argument of "formulate".',
    );
  }

  private add(terms: Operand[], sign: number, user: string): Expression {
    const { scope } = this;
    const nodes = terms.map((term) => scope.unwrap(term, user));
    return scope.wrap(scope.graph.sum([this.node, ...nodes], [1, ...nodes.map(() => sign)]));
  }

  /** A number stays the row's bound. An expression moves to the left. */
  private against(limit: Operand, user: string, unlimited = NaN): [body: Node, bound: number] {
    const { scope } = this;
    if (typeof limit === 'number' && (Number.isFinite(limit) || limit === unlimited))
      return [this.node, limit];
    return [scope.graph.subtract(this.node, scope.unwrap(limit, user)), 0];
  }
}
