import { checkExpansion } from './limits.ts';

/** Nodes whose operands are `operands[starts[i]]` up to `operands[starts[i + 1]]`, all below i. */
interface Dag {
  readonly starts: ArrayLike<number>;
  readonly operands: ArrayLike<number>;
}

/**
 * Makes a function that lists, in rising order, a root and the nodes below it, going down only through
 * nodes that `enters` accepts. Each list is overwritten by the next.
 */
export function reacher(
  { starts, operands }: Dag,
  enters: (node: number) => boolean,
): (root: number) => Int32Array {
  const found = new Int32Array(starts.length);
  const seenInSearch = new Int32Array(starts.length);
  let search = 0;
  let work = 0;
  return (root) => {
    search++;
    found[0] = root;
    let count = 1;
    for (let next = 0; next < count; next++) {
      const node = found[next];
      if (!enters(node)) continue;
      work += starts[node + 1] - starts[node];
      for (let e = starts[node]; e < starts[node + 1]; e++) {
        const operand = operands[e];
        if (seenInSearch[operand] === search) continue;
        seenInSearch[operand] = search;
        found[count++] = operand;
      }
    }
    checkExpansion(work);
    return found.subarray(0, count).sort();
  };
}
