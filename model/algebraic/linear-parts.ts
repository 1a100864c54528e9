import type { Graph, Node } from './graph.ts';
import { Op } from './operators.ts';
import { reacher } from './reach.ts';

/** Functions, each split as a constant, plus linear terms, plus a non-linear remainder. */
export interface LinearParts {
  readonly constants: Float64Array;
  /** Function f has the linear terms from `starts[f]` up to `starts[f + 1]`. */
  readonly starts: Int32Array;
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
  /** A node for each function's remainder, or -1 for a linear function. */
  readonly remainders: Int32Array;
}

/**
 * Makes a function that pushes a root's weight down through its sums, visits the variables and non-linear
 * nodes beneath with theirs, and returns the constant. It knows only the nodes that the graph has now.
 */
export function termWalker(
  graph: Graph,
): (root: Node, visit: (term: Node, weight: number) => void) => number {
  const { ops, parameters, starts, operands, weights } = graph;
  const reach = reacher(graph, (node) => ops[node] === Op.Sum);
  const weightOf = new Float64Array(graph.size);
  return (root, visit) => {
    const nodes = reach(root);
    let constant = 0;
    weightOf[root] = 1;
    for (let k = nodes.length - 1; k >= 0; k--) {
      const node = nodes[k];
      const weight = weightOf[node];
      weightOf[node] = 0;
      if (weight === 0) continue;
      if (ops[node] === Op.Sum || ops[node] === Op.Constant) {
        constant += weight * parameters[node];
        for (let e = starts[node]; e < starts[node + 1]; e++) weightOf[operands[e]] += weight * weights[e];
      } else visit(node, weight);
    }
    return constant;
  };
}

export function splitLinearParts(graph: Graph, roots: readonly Node[]): LinearParts {
  // A first walk that keeps nothing meets the limit on terms before their memory is spent.
  roots.forEach(reacher(graph, (node) => graph.ops[node] === Op.Sum));
  const walkTerms = termWalker(graph);
  const constants = new Float64Array(roots.length);
  const starts = new Int32Array(roots.length + 1);
  const remainders = new Int32Array(roots.length);
  const variables: number[] = [];
  const coefficients: number[] = [];

  roots.forEach((root, f) => {
    const curved: Node[] = [];
    const curvedWeights: number[] = [];
    constants[f] = walkTerms(root, (term, weight) => {
      if (graph.ops[term] === Op.Variable) {
        variables.push(graph.parameters[term]);
        coefficients.push(weight);
      } else {
        curved.push(term);
        curvedWeights.push(weight);
      }
    });
    starts[f + 1] = variables.length;
    remainders[f] = curved.length === 0 ? -1 : graph.sum(curved.reverse(), curvedWeights.reverse());
  });
  return { constants, starts, variables, coefficients, remainders };
}
