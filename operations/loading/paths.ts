import type { Source } from '../../machine/events.ts';
import type { RunRow } from '../../store/runs.ts';
import { sourceHash } from './trust.ts';

/**
 * Where a run's files were. It is kept beside the events, so that no path reaches a hash. `model` is the model
 * as the user named it, and `python` its interpreter. Any other key is the hash of a source, and gives the folder in which that lived.
 */
export type Paths = {
  readonly model?: string;
  readonly python?: string;
  readonly [sourceHash: string]: string | undefined;
};

export const pathsOf = ({ paths }: RunRow): Paths => JSON.parse(paths ?? '{}');

/** As a run keeps them. Later ones win. */
export function pathsText(...all: readonly (Paths | undefined)[]): RunRow['paths'] {
  const text = JSON.stringify(Object.assign({}, ...all));
  return text === '{}' ? null : text;
}

export function folderPath({ source, folder }: { source: Source; folder?: string }): Paths {
  return folder === undefined ? {} : { [sourceHash(source)]: folder };
}

/** A branch may be made with another interpreter than its parent. */
export function pythonPath(model: object): Paths {
  return 'python' in model && typeof model.python === 'string' ? { python: model.python } : {};
}

export function folderOf(source: Source, paths: Paths = {}): string | undefined {
  return source.folder ?? paths[sourceHash(source)];
}
