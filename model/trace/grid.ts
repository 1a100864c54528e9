import { type Cell, fault, quote } from '../data/given.ts';
import { fold, textOf } from '../data/names.ts';
import { isFilled, type Row, type Sheet } from '../data/sheet.ts';
import { checkAlignment, firstTableRow } from '../data/table.ts';
import { unknownName } from '../errors.ts';
import { listed } from '../wording.ts';
import { isNumeric, isWord } from './cells.ts';
import { countIn, likeness, mayCount, namesIterations } from './counting.ts';
import { NONE, type TableOptions } from './options.ts';

export interface Column {
  readonly heading: string;
  readonly cells: readonly Cell[];
}

/** A table with its iterations going down. */
export interface Grid {
  /** Absent when each row is an iteration. */
  readonly counter?: Column;
  readonly columns: readonly Column[];
  /** Where the iterations were found, in words. */
  readonly counted: string;
}

const filledIn = ({ cells }: Row): Cell[] => cells.filter(isFilled);

/** The headings at the end of a row that count iterations, if any do. */
function countingHeadings(row: Row): Cell[] {
  const filled = filledIn(row);
  const run = filled.slice(filled.findLastIndex((cell) => !countIn(cell)) + 1);
  const isBare = run.length > 2 && run[0].column !== 1 && run.every(isNumeric);
  return new Set(run.map(textOf)).size === run.length && likeness(run) > (isBare ? 0 : 1) ? run : [];
}

const holdsValues = (row: Row): boolean => filledIn(row).some(isNumeric);

/** The row of headings, if there is one, and the rows below it. Titles, settings and units are passed over. */
function split(sheet: Sheet): { header?: Row; body: Row[] } {
  const rows = sheet.rows.slice(firstTableRow(sheet));
  const isHeadedAcross = (row: Row) => filledIn(row).length > 2 && countingHeadings(row).length > 0;
  const opensWithCounter = (row: Row) =>
    filledIn(row).length > 1 &&
    !holdsValues(row) &&
    filledIn(row).some((cell) => namesIterations(textOf(cell)));
  const named = rows.findIndex(opensWithCounter);
  const first = rows.findIndex(holdsValues);
  const widest = rows
    .slice(0, first)
    .reduce(
      (best, row, k) =>
        filledIn(row).length > filledIn(rows[best]).length || filledIn(rows[best]).length === 1 ? k : best,
      0,
    );
  const isAcross =
    first >= 0 && isHeadedAcross(rows[first]) && (first === 0 || filledIn(rows[widest]).length < 2);
  const isNumbered = first === 0 && namesIterations(textOf(filledIn(rows[0])[0]));
  const at = named >= 0 ? named : isAcross || isNumbered ? first : first > 0 ? widest : -1;
  const header = rows[at];
  const isRepeat = (row: Row) => row.cells.every((cell, j) => cell.value === header?.cells[j].value);
  const body = rows.slice(at + 1).filter((row) => holdsValues(row) && !isRepeat(row));
  if (body.length === 0) throw fault(rows[0].cells[0], 'There are no numbers below the headings.');
  if (header) checkAlignment(header, body);
  return { header, body };
}

function counterAmong(columns: readonly Column[], wanted: string | undefined): Column | undefined {
  const at = { source: columns[0].cells[0].source };
  if (wanted !== undefined) {
    const column = columns.find(({ heading }) => fold(heading) === fold(wanted));
    if (column || wanted === NONE) return column;
    throw fault(
      at,
      unknownName(
        'column',
        wanted,
        columns.map(({ heading }) => heading),
      ),
    );
  }
  const scores = columns.map(({ heading, cells }, j) => {
    const looks = likeness(cells);
    if (namesIterations(heading) && cells.some(countIn)) return looks > 0 ? 5 : 3;
    if (looks === 2) return 4;
    if (looks === 0) return 0;
    return mayCount(heading) && heading !== '' ? 2 : Number(j === 0 || cells.some(isWord));
  });
  const best = Math.max(...scores);
  const likeliest = columns.filter((_, j) => best > 0 && scores[j] === best);
  if (likeliest.length < 2) return likeliest[0];
  const names = listed(likeliest.map(({ heading }) => quote(heading)));
  throw fault(at, `Each of the columns ${names} could count the iterations. Choose one with --iteration.`);
}

/** One row for each cell under the counting headings. */
function turned(columns: readonly Column[], headings: readonly Cell[], header: Row): Grid {
  const first = header.cells.indexOf(headings[0]);
  const repeated = (cells: readonly Cell[]) => headings.flatMap(() => cells);
  const values = headings.flatMap((heading) => columns[header.cells.indexOf(heading)].cells);
  return {
    counter: { heading: '', cells: headings.flatMap((heading) => columns[0].cells.map(() => heading)) },
    columns: [
      ...columns.slice(0, first).map(({ heading, cells }) => ({ heading, cells: repeated(cells) })),
      { heading: 'value', cells: values },
    ],
    counted: 'across the headings',
  };
}

export function gridOf(sheet: Sheet, { iteration }: TableOptions): Grid {
  const { header, body } = split(sheet);
  const all = body[0].cells.map((_, j) => ({
    heading: header ? textOf(header.cells[j]) : `column${j + 1}`,
    cells: body.map(({ cells }) => cells[j]),
  }));
  const used = all.filter(({ cells }) => cells.some(isFilled));
  const counter = counterAmong(used, iteration);
  const across = header && iteration === undefined ? countingHeadings(header) : [];
  // Rows named x1, x2 and x3 go up in ones too.
  const isSure = counter && (likeness(counter.cells) === 2 || !counter.cells.some(isWord));
  if (header && across.length > 0 && !isSure) return turned(all, across, header);
  const isRowNumber = ({ heading, cells }: Column) =>
    heading === '' && cells.every(isNumeric) && likeness(cells) > 0;
  return {
    counter,
    columns: used.filter((column) => column !== counter && !isRowNumber(column)),
    counted: !counter
      ? 'one for each row'
      : counter.heading
        ? `in the column ${quote(counter.heading)}`
        : 'in the column with no heading',
  };
}
