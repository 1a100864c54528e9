import type { MapCell, OutcomeMap } from '../analysis/check/types.ts';
import { counted, formatNumber } from '../model/numbers.ts';
import { type Cell, table } from './output.ts';

const LETTERS = 'abcdefgh';

const ENDINGS: { readonly [status: string]: string } = {
  'iteration-limit': 'LIM',
  'time-limit': 'TIME',
  stalled: 'STALL',
  infeasible: 'INF',
  unbounded: 'UNB',
  failed: 'FAIL',
};

/** A grid of iteration counts and endings, with the highest `y` at the top as in a plot. */
export function mapText({ x, y, cells, interrupted, outOfPasses }: OutcomeMap): string {
  const firsts = new Map<number, MapCell>();
  for (const cell of cells)
    if (cell.answer !== null && !firsts.has(cell.answer)) firsts.set(cell.answer, cell);
  // Where the answer moves with the data, each cell has its own, and letters would say nothing.
  const lettered = firsts.size > 1 && firsts.size <= Math.min(LETTERS.length, cells.length / 4);
  const mark = ({ status, iterations, answer, violation }: MapCell): string =>
    answer === null
      ? ENDINGS[status]
      : `${violation ? '!' : ''}${iterations}${lettered ? LETTERS[answer - 1] : ''}`;

  const grid = y.values.map((value): Cell[] => [value]);
  for (const cell of cells) grid[cell.row][cell.column + 1] = mark(cell);
  const failed = cells.filter(({ violation }) => violation).length;
  const statuses = new Set(cells.flatMap(({ status }) => (status === 'converged' ? [] : status)));
  const key: Cell[][] = [
    ...[...statuses].map((status) => [ENDINGS[status], status]),
    ...(cells.some(({ answer, violation }) => answer && violation)
      ? [['!', 'converged, but broke a property']]
      : []),
    ...[...(lettered ? firsts : [])].map(([answer, { objective }]) => [
      LETTERS[answer - 1],
      objective === null ? `answer ${answer}` : `an answer with objective ${formatNumber(objective)}`,
    ]),
  ];
  return [
    `Iterations to converge, with ${x.name} across and ${y.name} up`,
    table([...grid.reverse(), ['', ...x.values]]),
    table(key, '  '),
    `${failed} of ${counted(cells.length, 'case')} failed${outOfPasses ? ` before the passes ran out, with ${x.values.length * y.values.length - cells.length} not finished` : interrupted ? ' before the map was interrupted' : ''}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
