import type { LinearParts } from './linear-parts.ts';
import { reacher } from './reach.ts';
import type { Tape } from './tape.ts';
import type { TapePlayer } from './tape-player.ts';

/** The first derivatives of the rows and of the objective, which is the last function on the tape. */
export class Jacobian {
  /** The rows' pattern by columns, and each entry's linear coefficient. */
  readonly starts: Int32Array;
  readonly entryRows: Int32Array;
  readonly linearEntries: Float64Array;
  readonly linearGradient: Float64Array;
  /** For each function, the slots that it depends on, in rising order: so its variables come first. */
  private readonly sweepStarts: Int32Array;
  private readonly sweeps: Int32Array;
  /** For each of those variables in turn, its place among the entries or in the gradient. */
  private readonly places: Int32Array;
  private readonly adjoints: Float64Array;

  constructor(tape: Tape, linear: LinearParts, variableCount: number) {
    const rowCount = tape.outputs.length - 1;
    const { sweepStarts, sweeps } = listSweeps(tape);
    const lastRow = new Int32Array(variableCount);
    const visitTerms = (f: number, visit: (variable: number, coefficient?: number) => void): void => {
      for (let k = linear.starts[f]; k < linear.starts[f + 1]; k++) {
        visit(linear.variables[k], linear.coefficients[k]);
      }
      for (let k = sweepStarts[f]; k < sweepStarts[f + 1] && sweeps[k] < tape.variables.length; k++) {
        visit(tape.variables[sweeps[k]]);
      }
    };

    const starts = new Int32Array(variableCount + 1);
    lastRow.fill(-1);
    for (let row = 0; row < rowCount; row++) {
      visitTerms(row, (variable) => {
        if (lastRow[variable] !== row) starts[variable + 1]++;
        lastRow[variable] = row;
      });
    }
    for (let j = 0; j < variableCount; j++) starts[j + 1] += starts[j];

    const entryRows = new Int32Array(starts[variableCount]);
    const linearEntries = new Float64Array(entryRows.length);
    const linearGradient = new Float64Array(variableCount);
    const ends = starts.slice();
    const places: number[] = [];
    lastRow.fill(-1);
    for (let row = 0; row < rowCount; row++) {
      visitTerms(row, (variable, coefficient) => {
        if (lastRow[variable] !== row) entryRows[ends[variable]++] = row;
        lastRow[variable] = row;
        if (coefficient === undefined) places.push(ends[variable] - 1);
        else linearEntries[ends[variable] - 1] = coefficient;
      });
    }
    visitTerms(rowCount, (variable, coefficient) => {
      if (coefficient === undefined) places.push(variable);
      else linearGradient[variable] = coefficient;
    });

    this.starts = starts;
    this.entryRows = entryRows;
    this.linearEntries = linearEntries;
    this.linearGradient = linearGradient;
    this.sweepStarts = sweepStarts;
    this.sweeps = sweeps;
    this.places = new Int32Array(places);
    this.adjoints = new Float64Array(tape.ops.length);
  }

  /** One reverse sweep for each non-linear function, at the point that the player has differentiated. */
  at(player: TapePlayer): { gradient: Float64Array; jacobian: Float64Array } {
    const { sweepStarts, sweeps, places, adjoints } = this;
    const { outputs, firstOperation, variables } = player.tape;
    const gradient = this.linearGradient.slice();
    const jacobian = this.linearEntries.slice();
    let nextPlace = 0;
    for (let f = 0; f < outputs.length; f++) {
      if (outputs[f] < 0) continue;
      const first = sweepStarts[f];
      const end = sweepStarts[f + 1];
      const target = f === outputs.length - 1 ? gradient : jacobian;
      adjoints[outputs[f]] = 1;
      for (let k = end - 1; k >= first && sweeps[k] >= firstOperation; k--)
        player.passDown(sweeps[k], adjoints);
      for (let k = first; k < end; k++) {
        const slot = sweeps[k];
        if (slot < variables.length) target[places[nextPlace++]] += adjoints[slot];
        adjoints[slot] = 0;
      }
    }
    return { gradient, jacobian };
  }
}

/** Counts before it lists, so that the limit on terms is met before their memory is spent. */
function listSweeps(tape: Tape): { sweepStarts: Int32Array; sweeps: Int32Array } {
  const [toCount, toList] = [reacher(tape, () => true), reacher(tape, () => true)];
  const sweepStarts = new Int32Array(tape.outputs.length + 1);
  tape.outputs.forEach((output, f) => {
    sweepStarts[f + 1] = sweepStarts[f] + (output < 0 ? 0 : toCount(output).length);
  });
  const sweeps = new Int32Array(sweepStarts[tape.outputs.length]);
  tape.outputs.forEach((output, f) => {
    if (output >= 0) sweeps.set(toList(output), sweepStarts[f]);
  });
  return { sweepStarts, sweeps };
}
