import type { Graph, Node } from '../algebraic/graph.ts';
import { Op } from '../algebraic/operators.ts';

type Build = (graph: Graph, operands: Node[]) => Node;

export interface Opcode {
  /** A `list` gives its length on the next line. `pieces` gives its number of slopes there. */
  readonly operands: 1 | 2 | 3 | 'list' | 'pieces';
  readonly build: Build;
}

const call = (op: Op, operands: 1 | 2 = 1): Opcode => ({ operands, build: (g, nodes) => g.apply(op, nodes) });
const unary = (build: Build): Opcode => ({ operands: 1, build });
const binary = (build: Build): Opcode => ({ operands: 2, build });
const list = (build: Build): Opcode => ({ operands: 'list', build });

const not = (g: Graph, a: Node): Node => g.apply(Op.Equal, [a, g.constant(0)]);
// Built from `if`, so that a later condition may be undefined where an earlier one decides.
const all: Build = (g, nodes) =>
  nodes.reduceRight((rest, a) => g.choose(a, rest, g.constant(0)), g.constant(1));
const any: Build = (g, nodes) =>
  nodes.reduceRight((rest, a) => g.choose(a, g.constant(1), rest), g.constant(0));
const choice: Opcode = { operands: 3, build: (g, [a, b, c]) => g.choose(a, b, c) };
const power = binary((g, [a, b]) => g.power(a, b));

/** Slopes alternate with breakpoints, and the argument comes last. The function is 0 at 0. */
const piecewiseLinear: Build = (g, nodes) => {
  const x = nodes[nodes.length - 1];
  const terms = [g.multiply(nodes[0], x)];
  for (let k = 1; k < nodes.length - 1; k += 2) {
    const beyond = g.subtract(g.apply(Op.Max, [x, nodes[k]]), g.apply(Op.Max, [g.constant(0), nodes[k]]));
    terms.push(g.multiply(g.subtract(nodes[k + 1], nodes[k - 1]), beyond));
  }
  return g.sum(terms);
};

export const OPCODES: { readonly [code: number]: Opcode | undefined } = {
  0: binary((g, nodes) => g.sum(nodes)),
  1: binary((g, [a, b]) => g.subtract(a, b)),
  2: binary((g, [a, b]) => g.multiply(a, b)),
  3: binary((g, [a, b]) => g.divide(a, b)),
  5: power,
  6: binary((g, [a, b]) => g.apply(Op.Max, [g.subtract(a, b), g.constant(0)])),
  11: list((g, nodes) => g.extreme(Op.Min, nodes)),
  12: list((g, nodes) => g.extreme(Op.Max, nodes)),
  15: call(Op.Abs),
  16: unary((g, nodes) => g.sum(nodes, [-1])),
  20: binary(any),
  21: binary(all),
  22: call(Op.Less, 2),
  23: call(Op.LessOrEqual, 2),
  24: call(Op.Equal, 2),
  28: binary((g, [a, b]) => g.apply(Op.LessOrEqual, [b, a])),
  29: binary((g, [a, b]) => g.apply(Op.Less, [b, a])),
  30: binary((g, nodes) => not(g, g.apply(Op.Equal, nodes))),
  34: unary((g, [a]) => not(g, a)),
  35: choice,
  37: call(Op.Tanh),
  38: call(Op.Tan),
  39: call(Op.Sqrt),
  40: call(Op.Sinh),
  41: call(Op.Sin),
  42: call(Op.Log10),
  43: call(Op.Log),
  44: call(Op.Exp),
  45: call(Op.Cosh),
  46: call(Op.Cos),
  47: call(Op.Atanh),
  48: call(Op.Atan2, 2),
  49: call(Op.Atan),
  50: call(Op.Asinh),
  51: call(Op.Asin),
  52: call(Op.Acosh),
  53: call(Op.Acos),
  54: list((g, nodes) => g.sum(nodes)),
  64: { operands: 'pieces', build: piecewiseLinear },
  70: list(all),
  71: list(any),
  72: choice,
  73: binary((g, [a, b]) => g.apply(Op.Equal, [not(g, a), not(g, b)])),
  76: power,
  77: unary((g, [a]) => g.multiply(a, a)),
  78: power,
  79: call(Op.Logistic),
  80: call(Op.SignedPower, 2),
};

/** Operators that jump or count, so that no linearisation describes them. */
export const UNSUPPORTED: { readonly [code: number]: string | undefined } = {
  4: 'mod',
  13: 'floor',
  14: 'ceil',
  55: 'div',
  56: 'precision',
  57: 'round',
  58: 'trunc',
  59: 'count',
  60: 'numberof',
  61: 'symbolic numberof',
  62: 'atleast',
  63: 'atmost',
  65: 'symbolic if',
  66: 'exactly',
  67: 'not atleast',
  68: 'not atmost',
  69: 'not exactly',
  74: 'alldiff',
  75: 'not alldiff',
};
