const TAG = /<(?:\w+:)?(row|c|v|f|is)(?=[\s/>])([^<>]*)>/g;
const ADDRESS = /\sr\s*=\s*["']([A-Z]*)(\d*)/;
const LONGEST_TAG = 4096;

const columnNumber = (letters: string): number =>
  [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

/** How far the cells that hold something reach, in the XML of a sheet that arrives in pieces. */
export class Extent {
  rows = 0;
  columns = 0;
  private row = 0;
  private column = 0;
  private unfinishedTag = '';

  add(piece: Buffer): void {
    const text = this.unfinishedTag + piece.toString('latin1');
    for (const [, tag, attributes] of text.matchAll(TAG)) {
      if (tag === 'row' || tag === 'c') this.moveTo(tag, ADDRESS.exec(attributes) ?? []);
      else {
        this.rows = Math.max(this.rows, this.row);
        this.columns = Math.max(this.columns, this.column);
      }
    }
    this.unfinishedTag = /<[^<>]*$/.exec(text.slice(-LONGEST_TAG))?.[0] ?? '';
  }

  /** A row or a cell with no address comes next after the last. */
  private moveTo(tag: 'row' | 'c', [, letters, digits]: readonly (string | undefined)[]): void {
    if (digits) this.row = Number(digits);
    else if (tag === 'row') this.row++;
    if (tag === 'row') this.column = 0;
    else this.column = letters ? columnNumber(letters) : this.column + 1;
  }
}
