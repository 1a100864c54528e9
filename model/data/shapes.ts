/** A finite number. Infinity is accepted only where `min` is `-Infinity` or `max` is `Infinity`. */
export interface NumberShape {
  readonly kind: 'number';
  readonly min?: number;
  readonly max?: number;
  /** A lower limit that the number may not equal. */
  readonly above?: number;
  /** An upper limit that the number may not equal. */
  readonly below?: number;
  readonly integer?: boolean;
  /** What an empty cell means. Without this, an empty cell is an error. */
  readonly blank?: number;
}

export interface TextShape {
  readonly kind: 'text';
  readonly oneOf?: readonly string[];
  /** What an empty cell means. Without this, an empty cell is an error. */
  readonly blank?: string;
}

/** True or false. */
export interface FlagShape {
  readonly kind: 'flag';
  /** What an empty cell means. Without this, an empty cell is an error. */
  readonly blank?: boolean;
}

export type ScalarShape = NumberShape | TextShape | FlagShape;

/** An array, of any length unless `length` is given. */
export interface ListShape {
  readonly kind: 'list';
  readonly of: Shape;
  readonly length?: number;
}

/** A record whose keys the data chooses, such as a price for each product. */
export interface RecordShape {
  readonly kind: 'record';
  readonly of: Shape;
  /** Keys that must be among them. */
  readonly required?: readonly string[];
}

/** A record with exactly these keys. One whose shape has a `blank` may be left out. */
export interface FieldsShape {
  readonly kind: 'fields';
  readonly fields: { readonly [name: string]: Shape };
}

/** An array with one record for each row. A column whose shape has a `blank` may be left out. */
export interface TableShape {
  readonly kind: 'table';
  readonly columns: { readonly [name: string]: ScalarShape };
  /** A column in which no two rows may be the same. */
  readonly key?: string;
}

/**
 * A two-way table of numbers, with names down the first column and along the header. Its value is
 * `{ rows: string[], columns: string[], cells: number[][] }` in the file's order, as `cells[row][column]`.
 */
export interface MatrixShape {
  readonly kind: 'matrix';
  /** Rows that must be present. Others are kept too. */
  readonly rows?: readonly string[];
  /** Columns that must be present. Others are kept too. */
  readonly columns?: readonly string[];
  /** Rows and columns to leave out unread if they are present, such as totals and notes. */
  readonly ignore?: readonly string[];
  /** The range of the cells, and what an empty one means. */
  readonly cells?: NumberShape;
}

export type Shape = ScalarShape | ListShape | RecordShape | FieldsShape | TableShape | MatrixShape;

/** What fixed data must hold, by name. A datum that is left out must be shaped like its default value. */
export type DataShapes = { readonly [name: string]: Shape };
