import { applyOperator, Op } from './operators.ts';

/** The index of a node in its graph. A node's operands always have lower indices than it has. */
export type Node = number;

const NONE: readonly number[] = [];
const asFloat = new Float64Array(1);
const asWords = new Int32Array(asFloat.buffer);

function mixInteger(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function mixNumber(hash: number, number: number): number {
  asFloat[0] = number;
  return mixInteger(mixInteger(hash, asWords[0]), asWords[1]);
}

/**
 * Expressions as a directed acyclic graph. Constants are folded, equal sub-expressions are stored once,
 * and every linear operation becomes a weighted sum, so that linear parts can be told by their operator.
 */
export class Graph {
  readonly ops: Op[] = [];
  readonly parameters: number[] = [];
  /** Node i has the operands and weights from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: number[] = [0];
  readonly operands: Node[] = [];
  readonly weights: number[] = [];
  private readonly variables: Node[] = [];
  /** One node for each hash. A collision costs only a missed chance to share. */
  private byHash = new Int32Array(256).fill(-1);

  get size(): number {
    return this.ops.length;
  }

  isConstant(node: Node): boolean {
    return this.ops[node] === Op.Constant;
  }

  constant(value: number): Node {
    return this.intern(Op.Constant, value, NONE, NONE);
  }

  variable(index: number): Node {
    while (this.variables.length <= index) {
      this.variables.push(this.append(Op.Variable, this.variables.length, NONE, NONE));
    }
    return this.variables[index];
  }

  /** `offset + Σ weights[k]·terms[k]`. A missing weight is 1. */
  sum(terms: readonly Node[], weights: readonly number[] = NONE, offset = 0): Node {
    const kept: Node[] = [];
    const keptWeights: number[] = [];
    let constant = offset;
    for (let k = 0; k < terms.length; k++) {
      const weight = k < weights.length ? weights[k] : 1;
      if (weight === 0) continue;
      if (this.isConstant(terms[k])) constant += weight * this.parameters[terms[k]];
      else {
        kept.push(terms[k]);
        keptWeights.push(weight);
      }
    }
    if (kept.length === 0) return this.constant(constant);
    if (kept.length === 1 && keptWeights[0] === 1 && constant === 0) return kept[0];
    return this.intern(Op.Sum, constant, kept, keptWeights);
  }

  subtract(a: Node, b: Node): Node {
    return this.sum([a, b], [1, -1]);
  }

  multiply(a: Node, b: Node): Node {
    if (this.isFinite(a)) return this.sum([b], [this.parameters[a]]);
    if (this.isFinite(b)) return this.sum([a], [this.parameters[b]]);
    if (a === b) return this.apply(Op.Square, [a]);
    return this.apply(Op.Multiply, a < b ? [a, b] : [b, a]);
  }

  divide(a: Node, b: Node): Node {
    const reciprocal = this.isConstant(b) && !this.isConstant(a) ? 1 / this.parameters[b] : NaN;
    return Number.isFinite(reciprocal) ? this.sum([a], [reciprocal]) : this.apply(Op.Divide, [a, b]);
  }

  power(base: Node, exponent: Node): Node {
    if (!this.isConstant(exponent)) {
      if (this.isConstant(base)) return this.apply(Op.Exponential, [exponent], this.parameters[base]);
      return this.apply(Op.Power, [base, exponent]);
    }
    const p = this.parameters[exponent];
    if (p === 0) return this.constant(1);
    if (p === 1) return base;
    if (p === 2) return this.apply(Op.Square, [base]);
    return p === 0.5 ? this.apply(Op.Sqrt, [base]) : this.apply(Op.PowerOf, [base], p);
  }

  choose(condition: Node, then: Node, otherwise: Node): Node {
    if (this.isFinite(condition)) return this.parameters[condition] !== 0 ? then : otherwise;
    return this.intern(Op.If, 0, [condition, then, otherwise], NONE);
  }

  /** The least or the greatest of one or more nodes. */
  extreme(op: Op.Min | Op.Max, nodes: readonly Node[]): Node {
    return nodes.reduce((best, next) => this.apply(op, [best, next]));
  }

  /** An operator of one or two operands. An undefined constant stays unfolded, so that it can be named. */
  apply(op: Op, operands: readonly Node[], parameter = 0): Node {
    const a = operands[0];
    const b = operands[operands.length - 1];
    if (this.isConstant(a) && this.isConstant(b)) {
      const value = applyOperator(op, this.parameters[a], this.parameters[b], parameter);
      if (Number.isFinite(value)) return this.constant(value);
    }
    return this.intern(op, parameter, operands, NONE);
  }

  private isFinite(node: Node): boolean {
    return this.isConstant(node) && Number.isFinite(this.parameters[node]);
  }

  private intern(op: Op, parameter: number, operands: readonly Node[], weights: readonly number[]): Node {
    const node = this.append(op, parameter, operands, weights);
    if (this.size * 4 > this.byHash.length) {
      this.byHash = new Int32Array(4 * 2 ** Math.ceil(Math.log2(this.size * 4))).fill(-1);
      for (let earlier = 0; earlier < node; earlier++) this.byHash[this.hash(earlier)] = earlier;
    }
    const hash = this.hash(node);
    const twin = this.byHash[hash];
    if (twin < 0 || !this.same(twin, node)) {
      this.byHash[hash] = node;
      return node;
    }
    this.ops.pop();
    this.parameters.pop();
    this.starts.pop();
    for (let k = 0; k < operands.length; k++) {
      this.operands.pop();
      this.weights.pop();
    }
    return twin;
  }

  private append(op: Op, parameter: number, operands: readonly Node[], weights: readonly number[]): Node {
    for (let k = 0; k < operands.length; k++) {
      this.operands.push(operands[k]);
      this.weights.push(k < weights.length ? weights[k] : 0);
    }
    this.starts.push(this.operands.length);
    this.parameters.push(parameter);
    return this.ops.push(op) - 1;
  }

  private hash(node: Node): number {
    let hash = mixNumber(mixInteger(1, this.ops[node]), this.parameters[node]);
    for (let e = this.starts[node]; e < this.starts[node + 1]; e++) {
      hash = mixNumber(mixInteger(hash, this.operands[e]), this.weights[e]);
    }
    return hash & (this.byHash.length - 1);
  }

  private same(a: Node, b: Node): boolean {
    const { ops, parameters, starts, operands, weights } = this;
    const count = starts[a + 1] - starts[a];
    if (ops[a] !== ops[b] || parameters[a] !== parameters[b]) return false;
    if (count !== starts[b + 1] - starts[b]) return false;
    for (let k = 0; k < count; k++) {
      if (operands[starts[a] + k] !== operands[starts[b] + k]) return false;
      if (weights[starts[a] + k] !== weights[starts[b] + k]) return false;
    }
    return true;
  }
}
