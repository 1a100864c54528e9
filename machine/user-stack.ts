import { SourceMap } from 'node:module';
import type { Place } from '../model/errors.ts';

const FRAME = /relinear-module:([0-9a-f]+):(\d+):(\d+)/;
const sourceMaps = new Map<string, string>();

/** The comment that names a compiled module in stack traces, so that they can be traced to its source. */
export function traceable(id: string, sourceMap: string): string {
  sourceMaps.set(id, sourceMap);
  return `//# sourceURL=relinear-module:${id}`;
}

/** The innermost line of the user's own code that led to an error. */
export function placeOf(error: unknown): Required<Place> | undefined {
  const [, id, line, column] = FRAME.exec((error as Error | undefined)?.stack ?? '') ?? [];
  const map = sourceMaps.get(id);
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
