import type { Tape } from './tape.ts';

/** Sparse gradients of slots: slot i has the entries from `starts[i]` up to `starts[i + 1]`. */
export interface SlotGradients {
  readonly starts: Int32Array;
  /** The problem's index for the variable of each entry. */
  readonly variables: Int32Array;
  /** The entries, given a player's slopes. A slope that is not finite passes nothing on. */
  at(slopes: Float64Array): Float64Array;
}

/** Forward differentiation of the `wanted` slots. Undefined if it takes more than `mostProducts`. */
export function slotGradients(
  tape: Tape,
  wanted: Uint8Array,
  mostProducts: number,
): SlotGradients | undefined {
  const { firstOperation, operands } = tape;
  const needed = wanted.slice();
  for (let slot = needed.length - 1; slot >= firstOperation; slot--) {
    if (needed[slot]) for (let e = tape.starts[slot]; e < tape.starts[slot + 1]; e++) needed[operands[e]] = 1;
  }

  const starts = new Int32Array(needed.length + 1);
  const variables = Array.from(tape.variables);
  /** The operands that the needed slots read, and the entry that each of their entries is added to. */
  const edges: number[] = [];
  const targets: number[] = [];
  const entryOf = new Int32Array(variables.reduce((a, b) => Math.max(a, b), 0) + 1).fill(-1);
  for (let slot = 0; slot < needed.length; slot++) {
    for (let e = tape.starts[slot]; needed[slot] && e < tape.starts[slot + 1]; e++) {
      edges.push(e);
      for (let p = starts[operands[e]]; p < starts[operands[e] + 1]; p++) {
        const variable = variables[p];
        if (entryOf[variable] < starts[slot]) entryOf[variable] = variables.push(variable) - 1;
        targets.push(entryOf[variable]);
      }
      if (targets.length > mostProducts) return undefined;
    }
    starts[slot + 1] = slot < tape.variables.length ? slot + 1 : variables.length;
  }

  function at(slopes: Float64Array): Float64Array {
    const entries = new Float64Array(variables.length).fill(1, 0, tape.variables.length);
    let product = 0;
    for (const e of edges) {
      const slope = Number.isFinite(slopes[e]) ? slopes[e] : 0;
      for (let p = starts[operands[e]]; p < starts[operands[e] + 1]; p++)
        entries[targets[product++]] += slope * entries[p];
    }
    return entries;
  }

  return { starts, variables: new Int32Array(variables), at };
}
