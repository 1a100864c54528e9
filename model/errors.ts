import { distance } from 'fastest-levenshtein';

/** Where in a user's file a fault lies. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** A fault in what the user gave us. Its message says what, where and how to mend it. */
export class InputError extends Error implements Place {
  override readonly name = 'InputError';
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(problem: string, { file, line, column }: Place = {}) {
    const place = [file ?? (line === undefined ? undefined : 'line'), line, column].filter(
      (part) => part !== undefined,
    );
    super(place.length > 0 ? `${place.join(':')}: ${problem}` : problem);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}

export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, 200).toLowerCase();
  let nearest: string | undefined;
  let shortest = Infinity;
  for (const candidate of known) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < shortest) [nearest, shortest] = [candidate, edits];
  }
  return nearest;
}

/** The message for a name that does not exist, such as `There is no row "X". Did you mean "Y"?` */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return `There is no ${what} "${name}".${nearest === undefined ? '' : ` Did you mean "${nearest}"?`}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
