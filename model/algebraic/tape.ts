import type { Graph, Node } from './graph.ts';
import { Op } from './operators.ts';

/**
 * The non-linear parts of a problem as a straight-line program, with a slot for each value.
 * The variables come first, then the constants, then the operations, each after its operands.
 */
export interface Tape {
  /** The problem's index for the variable in each of the first slots. */
  readonly variables: Int32Array;
  readonly firstOperation: number;
  readonly ops: Uint8Array;
  readonly parameters: Float64Array;
  /** Slot i has the operands from `starts[i]` up to `starts[i + 1]`. Only sums have weights. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  readonly weights: Float64Array;
  /** The slot of each function's non-linear part, or -1. */
  readonly outputs: Int32Array;
}

enum Use {
  Unused,
  /** A sum whose terms are written into the one sum that uses it. */
  Merged,
  Slot,
}

function findUses(
  { size, ops, parameters, starts, operands, weights }: Graph,
  roots: Int32Array,
): Uint8Array {
  const uses = new Uint8Array(size);
  for (const root of roots) if (root >= 0) uses[root] = Use.Slot;
  for (let node = size - 1; node >= 0; node--) {
    if (uses[node] === Use.Unused) continue;
    for (let e = starts[node]; e < starts[node + 1]; e++) {
      const operand = operands[e];
      // Multiplying out w·(a − b) would lose the digits that the subtraction keeps.
      const keepsDigits =
        Math.abs(weights[e]) === 1 ||
        (starts[operand + 1] - starts[operand] === 1 && parameters[operand] === 0);
      const merges =
        ops[node] === Op.Sum && ops[operand] === Op.Sum && uses[operand] === Use.Unused && keepsDigits;
      uses[operand] = merges ? Use.Merged : Use.Slot;
    }
  }
  return uses;
}

/** Lays out what `roots` need of the graph. A root of -1 stands for no expression. */
export function recordTape(graph: Graph, roots: Int32Array): Tape {
  const uses = findUses(graph, roots);
  const variables: Node[] = [];
  const constants: Node[] = [];
  const operations: Node[] = [];
  for (let node = 0; node < graph.size; node++) {
    if (uses[node] !== Use.Slot) continue;
    const op = graph.ops[node];
    (op === Op.Variable ? variables : op === Op.Constant ? constants : operations).push(node);
  }
  const nodes = variables.concat(constants, operations);
  const slotOf = new Int32Array(graph.size);
  const ops = new Uint8Array(nodes.length);
  const parameters = new Float64Array(nodes.length);
  const starts = new Int32Array(nodes.length + 1);
  const operands: number[] = [];
  const weights: number[] = [];
  const pending: Node[] = [];
  const pendingWeights: number[] = [];

  for (let slot = 0; slot < nodes.length; slot++) {
    slotOf[nodes[slot]] = slot;
    ops[slot] = graph.ops[nodes[slot]];
    pending.push(nodes[slot]);
    pendingWeights.push(1);
    while (pending.length > 0) {
      const node = pending.pop() as Node;
      const weight = pendingWeights.pop() as number;
      parameters[slot] += weight * graph.parameters[node];
      for (let e = graph.starts[node]; e < graph.starts[node + 1]; e++) {
        const operand = graph.operands[e];
        const merged = uses[operand] === Use.Merged;
        (merged ? pending : operands).push(merged ? operand : slotOf[operand]);
        (merged ? pendingWeights : weights).push(weight * graph.weights[e]);
      }
    }
    starts[slot + 1] = operands.length;
  }
  return {
    variables: new Int32Array(variables.map((node) => graph.parameters[node])),
    firstOperation: variables.length + constants.length,
    ops,
    parameters,
    starts,
    operands: new Int32Array(operands),
    weights: new Float64Array(weights),
    outputs: roots.map((root) => (root < 0 ? -1 : slotOf[root])),
  };
}
