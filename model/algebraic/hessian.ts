import { Op } from './operators.ts';
import type { HessianProduct } from './problem.ts';
import type { TapePlayer } from './tape-player.ts';

/** A sparse matrix as a list of entries. */
class Entries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  count = 0;

  constructor(capacity: number) {
    this.rows = new Int32Array(capacity);
    this.columns = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
  }

  add(row: number, column: number, value: number): void {
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }
}

/**
 * Exact Hessian–vector products. By the chain rule the Hessian is Tᵀ·C·T, where T carries a direction
 * to every slot and C holds each operation's curvature times its adjoint (Griewank and Walther, 2008).
 * `at` reduces both to short lists, so that a product touches no operator and no function of one slot.
 */
export class Hessian {
  private readonly player: TapePlayer;
  private readonly adjoints: Float64Array;
  /** 1 for a slot whose movement reaches some curvature. */
  private readonly needed: Uint8Array;
  /** A slot moves by `scales[slot]` times the movement of the junction `junctionOf[slot]`. */
  private readonly junctionOf: Int32Array;
  private readonly scales: Float64Array;
  /** Junctions are the variables, then the slots that depend on more than one junction. */
  private junctionCount = 0;
  private readonly links: Entries;
  private readonly linkTo: Int32Array;
  private readonly diagonal: Float64Array;
  private readonly offDiagonal: Entries;
  private readonly tangents: Float64Array;
  private readonly results: Float64Array;

  constructor(player: TapePlayer) {
    const { ops, operands } = player.tape;
    this.player = player;
    this.adjoints = new Float64Array(ops.length);
    this.needed = new Uint8Array(ops.length);
    this.junctionOf = new Int32Array(ops.length);
    this.scales = new Float64Array(ops.length);
    this.links = new Entries(operands.length);
    this.linkTo = new Int32Array(ops.length);
    this.diagonal = new Float64Array(ops.length);
    this.offDiagonal = new Entries(ops.length);
    this.tangents = new Float64Array(ops.length);
    this.results = new Float64Array(ops.length);
  }

  at(point: Float64Array, objectiveWeight: number, rowWeights: Float64Array): HessianProduct {
    this.player.differentiate(point);
    this.player.findAdjoints(objectiveWeight, rowWeights, this.adjoints);
    this.markNeeded();
    this.linkJunctions();
    this.gatherCurvature();
    return this.multiply;
  }

  private markNeeded(): void {
    const { adjoints, needed } = this;
    const { ops, starts, operands, firstOperation } = this.player.tape;
    needed.fill(0);
    for (let slot = ops.length - 1; slot >= firstOperation; slot--) {
      if (needed[slot] === 0 && (adjoints[slot] === 0 || ops[slot] === Op.Sum)) continue;
      for (let e = starts[slot]; e < starts[slot + 1]; e++) needed[operands[e]] = 1;
    }
  }

  private linkJunctions(): void {
    const { needed, junctionOf, scales, links, linkTo } = this;
    const { slopes, tape } = this.player;
    const { variables, starts, operands, firstOperation } = tape;
    let junction = 0;
    for (; junction < variables.length; junction++) {
      junctionOf[junction] = junction;
      scales[junction] = 1;
    }
    links.count = 0;
    for (let slot = firstOperation; slot < needed.length; slot++) {
      if (needed[slot] === 0) continue;
      const first = links.count;
      for (let e = starts[slot]; e < starts[slot + 1]; e++) {
        const slope = slopes[e] * scales[operands[e]];
        if (slope === 0 || !Number.isFinite(slope)) continue;
        const source = junctionOf[operands[e]];
        const link = linkTo[source];
        if (link >= first && link < links.count && links.columns[link] === source)
          links.values[link] += slope;
        else {
          linkTo[source] = links.count;
          links.add(junction, source, slope);
        }
      }
      if (links.count - first > 1) {
        junctionOf[slot] = junction++;
        scales[slot] = 1;
      } else {
        junctionOf[slot] = links.count > first ? links.columns[first] : 0;
        scales[slot] = links.count > first ? links.values[first] : 0;
        links.count = first;
      }
    }
    this.junctionCount = junction;
  }

  private gatherCurvature(): void {
    const { adjoints, junctionOf, scales, diagonal, offDiagonal } = this;
    const { curvatures, tape } = this.player;
    const { ops, starts, operands, firstOperation } = tape;
    diagonal.fill(0, 0, this.junctionCount);
    offDiagonal.count = 0;
    for (let slot = firstOperation; slot < ops.length; slot++) {
      const adjoint = adjoints[slot];
      if (adjoint === 0 || ops[slot] === Op.Sum) continue;
      const a = operands[starts[slot]];
      const b = operands[starts[slot + 1] - 1];
      const aa = adjoint * curvatures[3 * slot] * scales[a] * scales[a];
      const ab = adjoint * curvatures[3 * slot + 1] * scales[a] * scales[b];
      const bb = adjoint * curvatures[3 * slot + 2] * scales[b] * scales[b];
      if (Number.isFinite(aa)) diagonal[junctionOf[a]] += aa;
      if (Number.isFinite(bb)) diagonal[junctionOf[b]] += bb;
      if (ab === 0 || !Number.isFinite(ab)) continue;
      if (junctionOf[a] === junctionOf[b]) diagonal[junctionOf[a]] += 2 * ab;
      else offDiagonal.add(junctionOf[a], junctionOf[b], ab);
    }
  }

  private readonly multiply: HessianProduct = (direction, product) => {
    const { tangents, results, diagonal, junctionCount, links, offDiagonal } = this;
    const { variables } = this.player.tape;
    const { rows: to, columns: from, values: slopes, count: linkCount } = links;
    const { rows, columns, values, count } = offDiagonal;
    for (let j = 0; j < variables.length; j++) tangents[j] = direction[variables[j]];
    for (let k = 0; k < linkCount; ) {
      const junction = to[k];
      let tangent = 0;
      for (; k < linkCount && to[k] === junction; k++) tangent += slopes[k] * tangents[from[k]];
      tangents[junction] = tangent;
    }
    for (let j = 0; j < junctionCount; j++) results[j] = diagonal[j] * tangents[j];
    for (let k = 0; k < count; k++) {
      results[rows[k]] += values[k] * tangents[columns[k]];
      results[columns[k]] += values[k] * tangents[rows[k]];
    }
    for (let k = linkCount - 1; k >= 0; k--) results[from[k]] += slopes[k] * results[to[k]];
    if (variables.length < product.length) product.fill(0);
    for (let j = 0; j < variables.length; j++) product[variables[j]] = results[j];
  };
}
