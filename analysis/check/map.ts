import { InputError } from '../../model/errors.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { checkWhole, refuseUnknownOptions } from '../../operations/options.ts';
import { BUDGET_OPTIONS, Budget } from '../budget.ts';
import { type NamedNumbers, widestGap } from '../compare/answers.ts';
import { DEFAULT_SIZE, mostMapPasses } from './cost.ts';
import { Examiner, PROPERTIES } from './examiner.ts';
import { chosenQuantities, withAnswer } from './quantities.ts';
import { spread } from './ranges.ts';
import { CASE_OPTIONS, paceOf, type Template, templateOf } from './template.ts';
import type { MapAxis, MapCell, MapOptions, OutcomeMap, Quantity, Subject } from './types.ts';

const LARGEST_SIZE = 101;

function quantityAlong(template: Template, axis: MapAxis | undefined): Quantity {
  if (typeof axis?.name !== 'string') throw new InputError('A map needs two quantities, as "x" and "y".');
  const chosen = chosenQuantities(template, { [axis.name]: axis.range ?? true });
  if (chosen.length === 1) return chosen[0];
  throw new InputError(
    `${axis.name} has ${chosen.length} numbers. Name one for the map, such as ${chosen[0].name}.`,
  );
}

/** Runs a model on a grid over two quantities, and says how each case ended. No case is kept. */
export async function outcomeMap(log: Log, subject: Subject, options: MapOptions): Promise<OutcomeMap> {
  refuseUnknownOptions('outcomeMap', options, [
    ...CASE_OPTIONS,
    ...PROPERTIES,
    'x',
    'y',
    'size',
    'onCell',
    ...BUDGET_OPTIONS,
  ]);
  const { size = DEFAULT_SIZE, signal, onCell } = options;
  checkWhole('The size of a map', size, 2, LARGEST_SIZE);
  const budget = new Budget(options);
  const plain = await templateOf(storeOf(log), subject, options);
  budget.announce(
    mostMapPasses(plain.started.settings.maxIterations, options),
    paceOf(storeOf(log), subject, plain),
  );
  const template = options.x?.range && options.y?.range ? plain : await withAnswer(plain, options, budget);
  const [x, y] = [options.x, options.y]
    .map((axis) => quantityAlong(template, axis))
    .map((quantity) => ({ ...quantity, values: spread(quantity.range, size) }));
  if (x.name === y.name) throw new InputError(`A map needs two quantities, and both of these are ${x.name}.`);
  const examiner = new Examiner(template, [x, y], options, budget);

  const answers: NamedNumbers[] = [];
  const numbered = (answer: NamedNumbers): number =>
    answers.findIndex((known) => !widestGap(answer, known, examiner.sameWithin)) + 1 || answers.push(answer);
  const cells: MapCell[] = [];
  const total = x.values.length * y.values.length;
  while (cells.length < total) {
    const [column, row] = [cells.length % x.values.length, Math.floor(cells.length / x.values.length)];
    const values = { [x.name]: x.values[column], [y.name]: y.values[row] };
    const { status, iterations, objective, answer, failure, isFinished } = await examiner.examine(values);
    if (!isFinished || signal?.aborted) break;
    const violation = failure
      ? { property: failure.property, message: failure.message, iteration: failure.iteration }
      : null;
    const cell = {
      column,
      row,
      values,
      status,
      iterations,
      objective,
      answer: answer ? numbered(answer) : null,
      violation,
    };
    cells.push(cell);
    onCell?.(cell, cells.length, total);
  }
  return { x, y, cells, interrupted: cells.length < total, outOfPasses: budget.ranOut, passes: budget.spent };
}
