/** The nodes of each degree, in doubly linked lists. */
class DegreeLists {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    this.heads = new Int32Array(size + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(node: number, degree: number): void {
    const head = this.heads[degree];
    this.next[node] = head;
    this.previous[node] = -1;
    if (head >= 0) this.previous[head] = node;
    this.heads[degree] = node;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number, degree: number): void {
    const after = this.next[node];
    const before = this.previous[node];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.heads[degree] = after;
  }

  takeLeast(): number {
    while (this.heads[this.least] < 0) this.least++;
    const node = this.heads[this.least];
    this.remove(node, this.least);
    return node;
  }
}

/** A graph under elimination. An eliminated node becomes an element, which stands for a clique. */
class QuotientGraph {
  readonly order: number[] = [];
  /** A node's neighbours that no element joins it to, or an element's members. */
  private readonly nodes: number[][];
  private readonly elements: number[][];
  /** How many nodes each stands for: 0 once it is merged, eliminated or set aside. */
  private readonly weights: Int32Array;
  /** The nodes that were merged into each, as a circular list. */
  private readonly twins: Int32Array;
  private readonly degrees: Int32Array;
  /** The weight of an element's members: 0 once another has absorbed it. */
  private readonly sizes: Int32Array;
  /** The part of that which lies outside the newest element. */
  private readonly outside: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly hashes: Int32Array;
  private readonly lists: DegreeLists;
  private remaining = 0;

  constructor(neighbours: number[][], isIncluded: (node: number) => boolean) {
    const size = neighbours.length;
    this.nodes = neighbours.map((list) => list.filter(isIncluded));
    this.elements = neighbours.map(() => []);
    this.weights = new Int32Array(size);
    this.twins = new Int32Array(size);
    this.degrees = new Int32Array(size);
    this.sizes = new Int32Array(size);
    this.outside = new Int32Array(size);
    this.marks = new Int32Array(size);
    this.hashes = new Int32Array(size);
    this.lists = new DegreeLists(size);
    for (let node = 0; node < size; node++) {
      if (!isIncluded(node)) continue;
      this.weights[node] = 1;
      this.twins[node] = node;
      this.degrees[node] = this.nodes[node].length;
      this.lists.add(node, this.degrees[node]);
      this.remaining++;
    }
  }

  eliminateAll(): void {
    const { weights, degrees, lists } = this;
    while (this.remaining > 0) {
      const pivot = lists.takeLeast();
      this.emit(pivot);
      const clique = this.gatherClique(pivot);
      this.measureOutside(clique);
      for (const node of clique) this.prune(node, pivot);
      this.mergeTwins(clique);
      const members = clique.filter((node) => weights[node] > 0);
      const size = members.reduce((sum, node) => sum + weights[node], 0);
      for (const node of members) {
        degrees[node] = Math.min(degrees[node] + size, this.remaining) - weights[node];
        lists.add(node, degrees[node]);
      }
      this.nodes[pivot] = members;
      this.sizes[pivot] = size;
    }
  }

  private emit(node: number): void {
    for (let k = 0, twin = node; k < this.weights[node]; k++, twin = this.twins[twin]) this.order.push(twin);
    this.remaining -= this.weights[node];
    this.weights[node] = 0;
  }

  /** Marks all that the pivot is joined to, and absorbs its elements. */
  private gatherClique(pivot: number): number[] {
    const { nodes, weights, marks, sizes } = this;
    const mark = ++this.mark;
    const clique: number[] = [];
    for (const source of [pivot, ...this.elements[pivot]]) {
      if (source !== pivot && sizes[source] === 0) continue;
      sizes[source] = 0;
      for (const node of nodes[source]) {
        if (weights[node] === 0 || marks[node] === mark) continue;
        marks[node] = mark;
        clique.push(node);
        this.lists.remove(node, this.degrees[node]);
      }
    }
    return clique;
  }

  private measureOutside(clique: readonly number[]): void {
    const { marks, mark, outside, sizes, weights } = this;
    for (const node of clique) {
      for (const element of this.elements[node]) {
        if (marks[element] !== mark) outside[element] = sizes[element];
        marks[element] = mark;
        outside[element] -= weights[node];
      }
    }
  }

  /** Drops the links that the new element makes needless, and bounds the node's degree outside it. */
  private prune(node: number, pivot: number): void {
    const { marks, mark, outside, weights } = this;
    const elements = this.elements[node];
    const neighbours = this.nodes[node];
    let degree = 0;
    let hash = 0;
    let kept = 0;
    for (const element of elements) {
      if (outside[element] <= 0) this.sizes[element] = 0;
      else {
        elements[kept++] = element;
        degree += outside[element];
        hash += element;
      }
    }
    elements[kept++] = pivot;
    elements.length = kept;
    kept = 0;
    for (const other of neighbours) {
      if (weights[other] === 0 || marks[other] === mark) continue;
      neighbours[kept++] = other;
      degree += weights[other];
      hash += other;
    }
    neighbours.length = kept;
    this.degrees[node] = Math.min(this.degrees[node], degree);
    this.hashes[node] = hash;
    // A node with no link outside the clique can go at once, with no more fill.
    if (degree === 0) this.emit(node);
  }

  /** Nodes with the same links are eliminated together, so one can stand for all. */
  private mergeTwins(clique: readonly number[]): void {
    const { weights, hashes, twins } = this;
    const firstWithHash = new Map<number, number>();
    for (const node of clique) {
      if (weights[node] === 0) continue;
      const first = firstWithHash.get(hashes[node]);
      if (first === undefined || !this.haveSameLinks(first, node)) firstWithHash.set(hashes[node], node);
      else {
        weights[first] += weights[node];
        weights[node] = 0;
        [twins[first], twins[node]] = [twins[node], twins[first]];
      }
    }
  }

  private haveSameLinks(a: number, b: number): boolean {
    const { marks } = this;
    const mark = ++this.mark;
    return [this.elements, this.nodes].every((links) => {
      for (const link of links[a]) marks[link] = mark;
      return links[a].length === links[b].length && links[b].every((link) => marks[link] === mark);
    });
  }
}

/**
 * An order of elimination that makes little fill: approximate minimum degree (Amestoy, Davis and Duff,
 * 1996). Nodes with more than `denseDegree` neighbours go last, since they would slow every step.
 */
export function minimumDegreeOrder(neighbours: number[][], denseDegree: number): Int32Array {
  const isSparse = (node: number): boolean => neighbours[node].length <= denseDegree;
  const graph = new QuotientGraph(neighbours, isSparse);
  graph.eliminateAll();
  for (let node = 0; node < neighbours.length; node++) if (!isSparse(node)) graph.order.push(node);
  return new Int32Array(graph.order);
}
