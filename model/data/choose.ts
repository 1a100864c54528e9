import { InputError, nearestName } from '../errors.ts';
import type { Expected } from './expected.ts';
import { fault, type GivenRecord, quote, type Source } from './given.ts';
import { type Names, resembles } from './names.ts';

/** One way to read a file whose name is not that of a datum. */
export interface Candidate {
  /** The datum, or undefined for a sheet of single values by name. */
  readonly name?: string;
  /** How many of the names that this reading calls for are in the file; -1 if it calls for some in vain. */
  readonly evidence: number;
  /** Throws if the file is not laid out for this reading. Its values are not checked. */
  readonly arrange: () => GivenRecord;
}

export function declaredNames(expected: Expected): readonly string[] {
  if (expected.kind === 'matrix') return [...(expected.rows ?? []), ...(expected.columns ?? [])];
  if (expected.kind === 'list') return declaredNames(expected.of);
  if (expected.kind === 'record') return [...expected.required, ...declaredNames(expected.of)];
  if (expected.kind !== 'fields') return [];
  return [...expected.names.all, ...[...expected.fields.values()].flatMap(declaredNames)];
}

export function evidenceFor(declared: readonly string[], words: Names): number {
  // Any sheet may be headed "name" and "value", so those words show nothing.
  const telling = [...new Set(declared)].filter((name) => !/^(?:name|value)$/i.test(name));
  return telling.filter((name) => words.find(name)).length || (telling.length > 0 ? -1 : 0);
}

function likeliest(candidates: readonly Candidate[], title: string): readonly Candidate[] {
  const most = Math.max(...candidates.map(({ evidence }) => evidence));
  const near = candidates.filter(({ name }) => name !== undefined && resembles(title, name));
  if (near.length === 1 && (most <= 0 || near[0].evidence === most)) return near;
  return candidates.filter(({ evidence }) => evidence === most);
}

/** Chooses by names and layout and never by values, so that a wrong number cannot send a file elsewhere. */
export function choose(candidates: readonly Candidate[], source: Source, title: string): GivenRecord {
  if (candidates.length === 0) throw fault({ source }, 'The model has no fixed datum that this could fill.');
  const likely = likeliest(candidates, title);
  const faults: InputError[] = [];
  const fits = likely.flatMap(({ name, arrange }) => {
    try {
      return [{ name, given: arrange() }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (fits.length === 1) return fits[0].given;
  if (fits.length === 0 && (likely.length === 1 || likely[0].evidence > 0)) throw faults[0];
  const kind = source.sheet === undefined ? 'file' : 'sheet';
  const options = fits.length > 0 ? fits : candidates;
  const nearest = nearestName(
    title,
    options.flatMap(({ name }) => name ?? []),
  );
  const fit =
    fits.length > 0 && likely[0].evidence >= 0
      ? `could be meant for ${fits.map(({ name }) => name ?? 'single values').join(' or ')}`
      : 'fits no other';
  throw fault(
    { source },
    `There is no fixed datum ${quote(title)}, and the ${kind} ${fit}. Name it after its datum` +
      `${nearest === undefined ? '' : `, such as ${quote(nearest)}`}.`,
  );
}
