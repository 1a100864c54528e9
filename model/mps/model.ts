import { atMost } from '../criteria.ts';
import { defineModel, type StepModel } from '../define-model.ts';
import type { LpBuilder } from '../lp/builder.ts';
import { primalResidual } from '../lp/certificate.ts';
import type { Lp } from '../lp/lp.ts';
import { readMpsWithNotes } from './read.ts';

function restate(lp: Lp, builder: LpBuilder): void {
  builder[lp.sense === 'min' ? 'minimise' : 'maximise']([], lp.offset);
  lp.rowNames.forEach((name, i) => {
    builder.row(name, [], { atLeast: lp.rowLower[i], atMost: lp.rowUpper[i] });
  });
  lp.columnNames.forEach((name, j) => {
    const bounds = { lower: lp.columnLower[j], upper: lp.columnUpper[j] };
    builder.column(name, { cost: lp.cost[j], ...bounds, integer: lp.integer[j] === 1 });
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      builder.add(lp.rowNames[lp.entryRows[k]], name, lp.entryValues[k]);
    }
  });
}

/** An MPS file as a model of one pass. Its LP variables are the columns, and its test is that they fit. */
export function mpsModel(contents: string | Uint8Array, file: string): StepModel {
  const { lp, notes } = readMpsWithNotes(contents, file);
  const constant = `The objective includes a constant of ${lp.offset}, from the right-hand side of its row.`;
  const report = lp.offset === 0 ? notes : [constant, ...notes];
  return defineModel({
    maxIterations: 1,
    generate: (_, builder) => restate(lp, builder),
    read: (solution) => Object.fromEntries(lp.columnNames.map((name) => [name, solution.column(name).value])),
    test: ({ lp: columns }) => {
      const values = lp.columnNames.map((name) => columns[name]);
      return { violation: atMost(primalResidual(lp, values).error, 0) };
    },
    ...(report.length > 0 && { report: () => report }),
  });
}
