import { SourceMap } from 'node:module';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, type Place } from '../model/errors.ts';

const FRAME = /relinear-module:([0-9a-f]+):(\d+):(\d+)/;
const modules = new Map<string, { readonly sourceMap: string; readonly folder?: string }>();

/** The comment that names a compiled module in stack traces, so that they can be traced to its source. */
export function traceable(id: string, sourceMap: string, folder?: string): string {
  modules.set(id, { sourceMap, folder });
  return `//# sourceURL=relinear-module:${id}`;
}

const frameOf = (error: unknown): string[] => FRAME.exec((error as Error | undefined)?.stack ?? '') ?? [];

/** The innermost line of the user's own code that led to an error. */
export function placeOf(error: unknown): Required<Place> | undefined {
  const [, id, line, column] = frameOf(error);
  const map = modules.get(id)?.sourceMap;
  const entry = map && new SourceMap(JSON.parse(map)).findEntry(Number(line) - 1, Number(column) - 1);
  if (!entry || !('originalSource' in entry)) return undefined;
  const file = decodeURI(entry.originalSource).replace(/^source:/, '');
  return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** The same, to end a message with. */
export function placeInModel(error: unknown): string {
  const place = placeOf(error);
  return place ? ` (${place.file}:${place.line}:${place.column})` : '';
}

/** An error's message and place as an event may hold them: with paths from the model's folder, wherever that is. */
export function portableMessage(error: unknown): string {
  const folder = modules.get(frameOf(error)[1])?.folder;
  const prefixes = folder && !folder.endsWith(sep) ? [`${pathToFileURL(folder).href}/`, folder + sep] : [];
  return (
    prefixes.reduce((text, prefix) => text.replaceAll(prefix, ''), messageOf(error)) + placeInModel(error)
  );
}
