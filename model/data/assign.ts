import { type Candidate, choose, declaredNames, evidenceFor } from './choose.ts';
import { type Expected, type ExpectedFields, isScalar } from './expected.ts';
import { fault, type Given, type GivenRecord, type Source } from './given.ts';
import { arrange } from './layouts.ts';
import { Names, textOf } from './names.ts';
import { pairs } from './pairs.ts';
import { isFilled, type Sheet } from './sheet.ts';
import { firstCell } from './table.ts';

/** Room for titles, headers and notes in a sheet of single values. */
const SPARE_ROWS = 10;

function named(name: string, given: Given): GivenRecord {
  return { source: given.source, entries: [[{ source: given.source, value: name }, given]] };
}

/** A record with free keys would swallow single values under mistaken names, so it must share a key. */
function mayBeSingleValues(field: Expected, words: Names, { fields }: ExpectedFields): boolean {
  if (field.kind !== 'record' || !isScalar(field.of)) return false;
  return [...fields.values()].some(isScalar) && !field.names.all.some((key) => words.find(key));
}

function composites(
  expected: ExpectedFields,
  source: Source,
  words: Names,
  arrangeAs: (field: Expected, name: string) => Given,
): Candidate[] {
  return [...expected.fields]
    .filter(([, field]) => !isScalar(field))
    .map(([name, field]) => ({
      name,
      evidence: evidenceFor(declaredNames(field), words),
      arrange: () => {
        const given = named(name, arrangeAs(field, name));
        if (!mayBeSingleValues(field, words, expected)) return given;
        throw fault(
          { source },
          `No name here is that of a fixed datum. If this holds ${name}, name it "${name}".`,
        );
      },
    }));
}

function singleValues(sheet: Sheet, words: Names, { fields, names }: ExpectedFields): Candidate[] {
  const singles = new Names([...fields].flatMap(([name, field]) => (isScalar(field) ? [name] : [])));
  const alone = singles.all.length === fields.size;
  if (singles.all.length === 0 || (!alone && sheet.rows.length > 2 * singles.all.length + SPARE_ROWS))
    return [];
  const labels = sheet.rows.map((row) => textOf(firstCell(row)));
  const misspelt = labels.some((label) => !/^name$/i.test(label) && singles.suggest(label));
  const evidence = Math.max(evidenceFor(singles.all, words), misspelt ? 0.5 : -1);
  return evidence > 0 || alone ? [{ evidence, arrange: () => pairs(sheet, names, 'the fixed data') }] : [];
}

/** The data in a sheet, by name. `titles` are the names that it goes by: its own, then its file's. */
export function assignSheet(sheet: Sheet, titles: readonly string[], expected: ExpectedFields): GivenRecord {
  const { rows, source } = sheet;
  const [name] = titles.flatMap((title) => expected.names.find(title) ?? []);
  const field = expected.fields.get(name);
  if (field && !isScalar(field)) return named(name, arrange(sheet, field, name));
  const oneColumn = rows.every((row) => row.cells.filter(isFilled).length === 1);
  // pandas heads a value with no name 0, and R heads it x.
  const headed = rows.length === 2 && /^(?:0|x|value)$/i.test(textOf(firstCell(rows[0])));
  if (field && oneColumn && (rows.length === 1 || headed))
    return named(name, firstCell(rows[rows.length - 1]));
  const words = new Names(
    rows.flatMap((row) => row.cells.map(textOf).filter((text) => /^[^\d-]|^\d+$/.test(text))),
  );
  const candidates = composites(expected, source, words, (composite, datum) => {
    // A plain list would take the numbers of any table and drop its names.
    if (composite.kind === 'list' && isScalar(composite.of) && !oneColumn && rows.length > 1) {
      throw fault({ source }, `This has more than one column. If it holds ${datum}, name it "${datum}".`);
    }
    return arrange(sheet, composite, datum);
  });
  return choose([...singleValues(sheet, words, expected), ...candidates], source, titles[0]);
}

function keysWithin(given: Given): string[] {
  if ('items' in given) return given.items.flatMap(keysWithin);
  return 'entries' in given
    ? given.entries.flatMap(([key, value]) => [textOf(key), ...keysWithin(value)])
    : [];
}

/** A JSON file holds data by name, or is the value of one datum. */
export function assignJson(given: Given, title: string, expected: ExpectedFields): GivenRecord {
  const name = expected.names.find(title);
  const candidates = (): Candidate[] =>
    composites(expected, given.source, new Names(keysWithin(given)), (field, datum) => {
      if ('value' in given || (field.kind === 'list') !== 'items' in given) {
        throw fault(
          given,
          `This does not have the form of ${datum}. Write data by name, as { "name": value }.`,
        );
      }
      return given;
    });
  if (!('entries' in given))
    return name === undefined ? choose(candidates(), given.source, title) : named(name, given);
  const keys = given.entries.map(([key]) => textOf(key));
  if (name !== undefined) {
    const found = keys.map((key) => expected.names.find(key));
    return found.includes(name) && !found.includes(undefined) ? given : named(name, given);
  }
  if (keys.length === 0 || keys.some((key) => expected.names.suggest(key))) return given;
  const records = candidates().filter(
    (one) => one.evidence >= 0 && expected.fields.get(one.name ?? '')?.kind !== 'list',
  );
  return records.length === 0 ? given : choose(records, given.source, title);
}
