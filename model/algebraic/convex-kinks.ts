import type { Outline } from './compile.ts';
import type { Graph, Node } from './graph.ts';
import { termWalker } from './linear-parts.ts';
import { Op } from './operators.ts';

/** 1 where an expression only gains from being smaller, -1 from being larger, and 0 if neither holds. */
type Lean = number;

/** A variable that stands for a kink. */
export interface Auxiliary {
  readonly kink: Node;
  /** The objective or the row that it was first met in. */
  readonly owner: string;
  readonly name: string;
  /** The kink is the variable times this power of two. */
  readonly unit: number;
}

const KINKS = new Map<Op, { readonly word: string; readonly lean: Lean }>([
  [Op.Abs, { word: 'abs', lean: 1 }],
  [Op.Max, { word: 'max', lean: 1 }],
  [Op.Min, { word: 'min', lean: -1 }],
]);
/** A kink of a lower order of magnitude gets a unit of its own, or tolerances would swallow it. */
const SMALL = 2 ** -6;

/**
 * The epigraph form of a problem: where the objective or a row only gains from a smaller max(a, b), that
 * becomes a variable t with t ≥ a and t ≥ b. Likewise abs, and min the other way up. Adds to the graph.
 */
export class ConvexKinks {
  readonly auxiliaries: Auxiliary[] = [];
  readonly objective: Node;
  /** The stated rows, then one for each piece of each kink, which must be at least 0. */
  readonly rows: Node[];
  readonly rowNames: string[];
  private readonly positions = new Map<Node, number>();
  private readonly names: Set<string>;
  private readonly firstAuxiliary: number;
  private readonly walkTerms: ReturnType<typeof termWalker>;
  private readonly magnitudes: Float64Array;
  private readonly uses: Int32Array;

  constructor(
    { sense, variableNames, rowNames, rowLower, rowUpper }: Outline,
    private readonly graph: Graph,
    objective: Node,
    rows: readonly Node[],
  ) {
    this.names = new Set([...variableNames, ...rowNames]);
    this.firstAuxiliary = variableNames.length;
    this.walkTerms = termWalker(graph);
    this.magnitudes = magnitudesIn(graph);
    this.uses = new Int32Array(graph.size);
    for (const operand of graph.operands) this.uses[operand]++;

    const leanOfRow = (i: number): Lean => Number(rowUpper[i] < Infinity) - Number(rowLower[i] > -Infinity);
    this.objective = this.rewrite(objective, sense === 'min' ? 1 : -1, 'objective');
    this.rows = rows.map((row, i) => this.rewrite(row, leanOfRow(i), rowNames[i]));
    this.rowNames = [...rowNames];
    // The list grows as kinks are found inside kinks.
    for (let k = 0; k < this.auxiliaries.length; k++) this.addRows(k);
  }

  private rewrite(root: Node, lean: Lean, owner: string): Node {
    if (lean === 0) return root;
    const found: (readonly [term: Node, weight: number])[] = [];
    const constant = this.walkTerms(root, (term, weight) => found.push([term, weight]));
    const isConvex = (term: Node, weight: number): boolean =>
      KINKS.get(this.graph.ops[term])?.lean === lean * Math.sign(weight);
    if (!found.some(([term, weight]) => isConvex(term, weight))) return root;
    const terms: Node[] = [];
    const weights: number[] = [];
    for (const [term, weight] of found.reverse()) {
      const k = isConvex(term, weight) ? this.positionOf(term, owner) : -1;
      terms.push(k < 0 ? term : this.graph.variable(this.firstAuxiliary + k));
      weights.push(k < 0 ? weight : weight * this.auxiliaries[k].unit);
    }
    return this.graph.sum(terms, weights, constant);
  }

  private positionOf(kink: Node, owner: string): number {
    const known = this.positions.get(kink);
    if (known !== undefined) return known;
    const position = this.auxiliaries.length;
    const name = this.unique(`${owner}.${KINKS.get(this.graph.ops[kink])?.word}${position + 1}`);
    const magnitude = this.magnitudes[kink];
    const unit = magnitude > 0 && magnitude < SMALL ? 2 ** Math.round(Math.log2(magnitude)) : 1;
    this.auxiliaries.push({ kink, owner, name, unit });
    this.positions.set(kink, position);
    return position;
  }

  private addRows(position: number): void {
    const { graph } = this;
    const { kink, owner, name, unit } = this.auxiliaries[position];
    const lean = KINKS.get(graph.ops[kink])?.lean as Lean;
    const variable = graph.variable(this.firstAuxiliary + position);
    this.piecesOf(kink).forEach(([piece, sign], k) => {
      const body = this.rewrite(piece, lean * sign, owner);
      this.rows.push(graph.sum([variable, body], [lean, (-lean * sign) / unit]));
      this.rowNames.push(this.unique(`${name}.${k + 1}`));
    });
  }

  /** The graph holds max(a, b, c) as max(max(a, b), c). The inner one needs no variable unless it is shared. */
  private piecesOf(kink: Node): (readonly [piece: Node, sign: number])[] {
    const { ops, parameters, starts, operands } = this.graph;
    if (ops[kink] === Op.Abs) return [1, -1].map((sign) => [operands[starts[kink]], sign]);
    const pieces: [Node, number][] = [];
    const pending = [kink];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node === kink || (ops[node] === ops[kink] && this.uses[node] === 1))
        pending.push(operands[starts[node] + 1], operands[starts[node]]);
      // An infinite constant, as in min(x, Infinity), stands for no limit.
      else if (ops[node] !== Op.Constant || Number.isFinite(parameters[node])) pieces.push([node, 1]);
    }
    return pieces;
  }

  private unique(wanted: string): string {
    let name = wanted;
    while (this.names.has(name)) name += '_';
    this.names.add(name);
    return name;
  }
}

/** Each node's order of magnitude, as far as its coefficients show it. */
function magnitudesIn({ size, ops, parameters, starts, operands, weights }: Graph): Float64Array {
  const magnitudes = new Float64Array(size).fill(1);
  for (let node = 0; node < size; node++) {
    const op = ops[node];
    const [first, end] = [starts[node], starts[node + 1]];
    if (op === Op.Multiply || op === Op.Square) {
      magnitudes[node] = magnitudes[operands[first]] * magnitudes[operands[end - 1]];
    } else if (op === Op.Constant || op === Op.Sum || KINKS.has(op)) {
      let largest = Math.abs(parameters[node]);
      for (let e = first; e < end; e++)
        largest = Math.max(largest, Math.abs(op === Op.Sum ? weights[e] : 1) * magnitudes[operands[e]]);
      magnitudes[node] = largest;
    }
  }
  return magnitudes;
}
