import { InputError, nearestName } from '../errors.ts';
import type { Data } from '../values.ts';
import { pairs } from './columns.ts';
import { conform } from './conform.ts';
import { type Expected, type ExpectedFields, isScalar } from './expected.ts';
import { fault, type Given, quote, type Source } from './given.ts';
import { arrange } from './layouts.ts';
import { Names, resembles, textOf } from './names.ts';
import { isFilled, type Sheet } from './sheet.ts';
import { firstCell } from './table.ts';

/** One way to read a file whose name is not that of a datum. */
interface Candidate {
  readonly name: string;
  /** How many of the names that this reading calls for are in the file. */
  readonly evidence: number;
  readonly read: () => Data;
}

const SINGLE_VALUES = 'the single values';

function declaredNames(expected: Expected): readonly string[] {
  if (expected.kind === 'matrix') return [...(expected.rows ?? []), ...(expected.columns ?? [])];
  if (expected.kind === 'list') return declaredNames(expected.of);
  if (expected.kind === 'record') return [...expected.required, ...declaredNames(expected.of)];
  if (expected.kind !== 'fields') return [];
  return [...expected.names.all, ...[...expected.fields.values()].flatMap(declaredNames)];
}

function evidenceFor(declared: readonly string[], words: Names): number {
  // Any sheet may be headed "name" and "value", so those words show nothing.
  return [...new Set(declared)].filter((name) => !/^(?:name|value)$/i.test(name) && words.find(name)).length;
}

/** Only the best-supported readings are tried, so a file with a fault never falls through to a looser datum. */
function onlyFit(candidates: readonly Candidate[], source: Source, title: string): Data {
  const most = Math.max(0, ...candidates.map(({ evidence }) => evidence));
  const likeliest = candidates.filter(({ evidence }) => evidence === most);
  const faults: InputError[] = [];
  const fits = likeliest.flatMap(({ name, read }) => {
    try {
      return [{ name, data: read() }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (fits.length === 1 && (most === 0 || faults.length === 0 || fits[0].name === SINGLE_VALUES))
    return fits[0].data;
  const named = likeliest.map(({ name }) => name).filter((name) => name !== SINGLE_VALUES);
  if (fits.length === 0 && faults.length > 0 && (most > 0 || named.length <= 1)) throw faults[0];
  const kind = source.sheet === undefined ? 'file' : 'sheet';
  const nearest = nearestName(title, named);
  const options = (fits.length > 1 ? fits : likeliest).map(({ name }) => name).join(' or ');
  throw fault(
    { source },
    nearest === undefined
      ? 'The model has no fixed datum that this could fill.'
      : `There is no fixed datum ${quote(title)}, and the ${kind} could be meant for ${options}. ` +
          `Name it after its datum. Did you mean ${quote(nearest)}?`,
  );
}

function readAs(name: string, given: Given, expected: ExpectedFields): Data {
  return conform(
    { source: given.source, entries: [[{ source: given.source, value: name }, given]] },
    expected,
  );
}

const compositesOf = ({ fields }: ExpectedFields): [string, Expected][] =>
  [...fields].filter(([, field]) => !isScalar(field));

/** A name that is nearly a datum's is a mistake to report, whatever else the file could fill. */
function meantFor(title: string, candidates: readonly Candidate[]): readonly Candidate[] {
  const near = candidates.filter(({ name }) => resembles(title, name));
  return near.length === 1 && candidates.every(({ evidence }) => evidence <= near[0].evidence)
    ? candidates.map((one) => (one === near[0] ? one : { ...one, evidence: -1 }))
    : candidates;
}

/** `titles` are the names that the sheet goes by: its own, then its file's. */
export function assignSheet(sheet: Sheet, titles: readonly string[], expected: ExpectedFields): Data {
  const readComposite = (name: string, field: Expected): Data =>
    readAs(name, arrange(sheet, field, name), expected);
  const readSingles = (): Data => conform(pairs(sheet, expected.names, 'the fixed data'), expected);
  const composites = compositesOf(expected);
  const [name] = titles.flatMap((title) => expected.names.find(title) ?? []);
  const named = composites.find(([composite]) => composite === name);
  if (named) return readComposite(...named);
  const [first] = sheet.rows;
  if (name && sheet.rows.length === 1 && first.cells.filter(isFilled).length === 1) {
    return readAs(name, firstCell(first), expected);
  }
  const texts = sheet.rows.flatMap((row) => row.cells.map(textOf).filter((text) => /^[^\d-]/.test(text)));
  const words = new Names(texts);
  const candidates: Candidate[] = composites.map(([composite, field]) => ({
    name: composite,
    evidence: evidenceFor(declaredNames(field), words),
    read: () => readComposite(composite, field),
  }));
  const singles = new Names([...expected.fields].flatMap(([key, field]) => (isScalar(field) ? [key] : [])));
  const labels = sheet.rows.slice(0, singles.all.length + 5).map((row) => textOf(firstCell(row)));
  const misspelt = labels.some((label) => !/^name$/i.test(label) && singles.suggest(label));
  const evidence = evidenceFor(singles.all, words) || (misspelt ? 0.5 : 0);
  // A sheet with many more rows than the model has single values is not a list of them.
  const plausible = evidence > 0 && sheet.rows.length <= 2 * singles.all.length + 10;
  if (plausible || (composites.length === 0 && singles.all.length > 0)) {
    candidates.unshift({ name: SINGLE_VALUES, evidence, read: readSingles });
  }
  return onlyFit(meantFor(titles[0], candidates), sheet.source, titles[0]);
}

function keysWithin(given: Given): string[] {
  if ('items' in given) return given.items.flatMap(keysWithin);
  return 'entries' in given
    ? given.entries.flatMap(([key, value]) => [textOf(key), ...keysWithin(value)])
    : [];
}

/** A JSON file holds data by name, or is the value of one datum. */
export function assignJson(given: Given, title: string, expected: ExpectedFields): Data {
  const name = expected.names.find(title);
  const keys = 'entries' in given ? given.entries.map(([key]) => textOf(key)) : [];
  if (name !== undefined) {
    const found = keys.map((key) => expected.names.find(key));
    const byName = 'entries' in given && found.includes(name) && !found.includes(undefined);
    return byName ? conform(given, expected) : readAs(name, given, expected);
  }
  const words = new Names(keysWithin(given));
  const candidates = compositesOf(expected).map(([composite, field]) => ({
    name: composite,
    evidence: evidenceFor(declaredNames(field), words),
    read: () => readAs(composite, given, expected),
  }));
  if ('entries' in given) {
    const byName = keys.length === 0 || keys.some((key) => expected.names.suggest(key));
    if (byName || candidates.length === 0) return conform(given, expected);
  }
  return onlyFit(meantFor(title, candidates), given.source, title);
}
