import { type Cell, fault, quote, rowAndColumn } from './given.ts';

type Mark = 'point' | 'comma';

/** What a text is worth if the decimal mark is a point, and if it is a comma. */
type Readings = { readonly [mark in Mark]: number | undefined };

function grammar(mark: string, separator: string): RegExp {
  const thousands = `[1-9]\\d{0,2}(?<gap>[${separator} '])\\d{3}(?:\\k<gap>\\d{3})*`;
  const lakhs = `[1-9]\\d?(?:,\\d\\d)+,\\d{3}`;
  const grouped = `(?:${separator === ',' ? `${thousands}|${lakhs}` : thousands})(?:[${mark}]\\d*)?`;
  return new RegExp(`^(?:${grouped}|(?:\\d+(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[+-]?\\d+)?)$`);
}

const GRAMMARS = { point: grammar('.', ','), comma: grammar(',', '.') };
/** Most numbers are like this, and have one reading. */
const PLAIN = /^-?\d{1,20}(?:\.(?:\d\d?|\d{4,20}))?$/;
const LONGEST_NUMBER = 400;
const FULL_WIDTH = /[\uff01-\uff5e]/g;

function readingsOf(spelt: string): Readings {
  if (PLAIN.test(spelt))
    return { point: Number(spelt), comma: spelt.includes('.') ? undefined : Number(spelt) };
  if (spelt.length > LONGEST_NUMBER) return { point: undefined, comma: undefined };
  const text = spelt
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/\s/g, ' ')
    .toLowerCase();
  // Accounts put a negative number in brackets, or its sign last.
  const negative = /^(?:-(.+)|\((.+)\)|(.+)-)$/.exec(text)?.slice(1).join('');
  const unsigned = negative ?? text.replace(/^\+/, '');
  const digits = unsigned.replace(/ ?%$/, '');
  const read = (mark: Mark): number | undefined => {
    if (/^(?:inf|infinity|∞)$/.test(unsigned)) return negative ? -Infinity : Infinity;
    if (!GRAMMARS[mark].test(digits)) return undefined;
    const plain = digits.replace(mark === 'point' ? /[, ']/g : /[. ']/g, '').replace(',', '.');
    const [mantissa, exponent = 0] = plain.split('e');
    const size = Number(`${mantissa}e${Number(exponent) - (digits === unsigned ? 0 : 2)}`);
    const lost = !Number.isFinite(size) || (size === 0 && /[1-9]/.test(mantissa));
    return lost ? undefined : negative ? -size : size;
  };
  return { point: read('point'), comma: read('comma') };
}

/** The likelier reading of a cell, for telling the parts of a table apart. Data is read by `Notation`. */
export function roughNumber({ value, source }: Cell): number | undefined {
  if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
  const { point, comma } = readingsOf(value);
  return source.semicolons ? (comma ?? point) : (point ?? comma);
}

export const spellsNumber = (cell: Cell): boolean => roughNumber(cell) !== undefined;

/**
 * Reads the numbers of one sheet. 1,234 and 1.234 can each be read in two ways, so they are put off until
 * the other numbers have shown which decimal mark the sheet uses.
 */
export class Notation {
  private shown?: { readonly mark: Mark; readonly by: Cell };
  private putOff = false;
  private settled = false;

  /** `mark` is the user's word for it, and `remedy` how to give that word. */
  constructor(private readonly told: { readonly mark?: Mark; readonly remedy?: string } = {}) {}

  /** Undefined for what is not a number. `'later'` asks for a second reading, after `settle`. */
  read(cell: Cell, name: string): number | 'later' | undefined {
    const text = String(cell.value);
    const readings = readingsOf(text);
    const { point, comma } = readings;
    if (this.told.mark) return readings[this.told.mark];
    if (point === comma) return point;
    if (point === undefined || comma === undefined) {
      const mark = point === undefined ? 'comma' : 'point';
      this.shown ??= { mark, by: cell };
      if (this.shown.mark === mark) return readings[mark];
      const { by } = this.shown;
      throw fault(
        cell,
        `${name} is ${quote(text)}, which needs a decimal ${mark}, but ${quote(String(by.value))} at ` +
          `${rowAndColumn(by)} needs a decimal ${this.shown.mark}. Write every number the same way.`,
      );
    }
    if (this.shown) return readings[this.shown.mark];
    if (!this.settled) {
      this.putOff = true;
      return 'later';
    }
    if (text.includes('.') && !cell.source.semicolons) return point;
    const [small, large] = [point, comma].sort((a, b) => Math.abs(a) - Math.abs(b));
    throw fault(
      cell,
      `${name} is ${quote(text)}, which may mean ${large} or ${small}, and no other number shows which. ` +
        (this.told.remedy ?? `Write ${large} or ${text.replace(/[.,]\d{3}/, '$&0')}.`),
    );
  }

  /** Ends the first reading, and says whether a second is needed. */
  settle(): boolean {
    this.settled = true;
    return this.putOff;
  }
}
