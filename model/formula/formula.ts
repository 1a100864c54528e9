import { unknownName } from '../errors.ts';
import { FormulaError, type Node, readTree } from './syntax.ts';

type Lookup = (name: string) => number;
type Evaluator = (lookUp: Lookup) => number;

export interface Formula {
  /** The flat names that it reads, each once, in the order written. */
  readonly names: readonly string[];
  /** Where a name first stands, from 1, for a message about it. */
  columnOf(name: string): number;
  /** A comparison gives 1 or 0, and any number but 0 and NaN counts as true. */
  evaluate(lookUp: Lookup): number;
}

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a % b],
  ['^', Math.pow],
  ['**', Math.pow],
]);

const COMPARISONS = new Map<string, (a: number, b: number) => number>([
  ['==', (a, b) => Number(a === b)],
  ['!=', (a, b) => Number(a !== b)],
  ['<', (a, b) => Number(a < b)],
  ['<=', (a, b) => Number(a <= b)],
  ['>', (a, b) => Number(a > b)],
  ['>=', (a, b) => Number(a >= b)],
]);

const OF_ONE = ['abs', 'sign', 'sqrt', 'exp', 'log', 'log10', 'floor', 'ceil', 'round', 'tanh'] as const;

/** Each function with its number of operands, where that is fixed. */
const FUNCTIONS = new Map<string, readonly [apply: (...operands: number[]) => number, count?: number]>([
  ...OF_ONE.map((name) => [name, [Math[name], 1]] as const),
  ['not', [(a) => Number(!a), 1]],
  ['pow', [Math.pow, 2]],
  ['clamp', [(a, low, high) => Math.min(Math.max(a, low), high), 3]],
  ['min', [Math.min]],
  ['max', [Math.max]],
]);

function startOf(node: Node): number {
  return node.column ?? (node.type === 'BinaryExpression' ? startOf(node.left) : 1);
}

function isBareCondition(node: Node): boolean {
  return !node.bracketed && 'operator' in node && (node.operator === '!' || COMPARISONS.has(node.operator));
}

function compileBinary(node: Node & { type: 'BinaryExpression' }, columns: Map<string, number>): Evaluator {
  const { operator, left, right } = node;
  if (ARITHMETIC.get(operator) === Math.pow && left.type === 'UnaryExpression' && !left.bracketed) {
    // As in mathematics, -x^2 is -(x^2).
    return compile({ ...left, argument: { ...node, left: left.argument } }, columns);
  }
  if (COMPARISONS.has(operator) && isBareCondition(left)) {
    throw new FormulaError(
      'This compares a condition. Write "a < b and b < c", or "!(a < b)".',
      startOf(left),
    );
  }
  const [a, b] = [compile(left, columns), compile(right, columns)];
  const apply = ARITHMETIC.get(operator) ?? COMPARISONS.get(operator);
  if (apply) return (lookUp) => apply(a(lookUp), b(lookUp));
  if (operator === '&&' || operator === 'and') return (lookUp) => (a(lookUp) && b(lookUp) ? 1 : 0);
  return (lookUp) => (a(lookUp) || b(lookUp) ? 1 : 0);
}

function compileCall(node: Node & { type: 'Call' }, columns: Map<string, number>): Evaluator {
  const known = FUNCTIONS.get(node.name);
  if (!known) throw new FormulaError(unknownName('function', node.name, FUNCTIONS.keys()), startOf(node));
  const given = node.operands.length;
  const [apply, count = given] = known;
  if (count !== given) {
    const wanted = count === 1 ? 'one number' : `${count} numbers`;
    throw new FormulaError(`${node.name} takes ${wanted}, and is given ${given}.`, startOf(node));
  }
  const operands = node.operands.map((operand) => compile(operand, columns));
  return (lookUp) => apply(...operands.map((operand) => operand(lookUp)));
}

function compile(node: Node, columns: Map<string, number>): Evaluator {
  switch (node.type) {
    case 'Literal':
      return () => node.value;
    case 'Name':
      if (!columns.has(node.name)) columns.set(node.name, startOf(node));
      return (lookUp) => lookUp(node.name);
    case 'Call':
      return compileCall(node, columns);
    case 'UnaryExpression': {
      const operand = compile(node.argument, columns);
      if (node.operator === '!') return (lookUp) => Number(!operand(lookUp));
      return node.operator === '-' ? (lookUp) => -operand(lookUp) : operand;
    }
    case 'BinaryExpression':
      return compileBinary(node, columns);
    case 'ConditionalExpression': {
      const [test, yes, no] = [node.test, node.consequent, node.alternate].map((part) =>
        compile(part, columns),
      );
      return (lookUp) => (test(lookUp) ? yes(lookUp) : no(lookUp));
    }
  }
}

/** Reads arithmetic, comparisons and logic over flat names. A fault is an `InputError` with its `column`. */
export function parseFormula(text: string): Formula {
  const columns = new Map<string, number>();
  const evaluate = compile(readTree(text), columns);
  return { names: [...columns.keys()], columnOf: (name) => columns.get(name) ?? 1, evaluate };
}
