import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Source } from '../../machine/events.ts';
import { InputError } from '../../model/errors.ts';
import { isFile, readUserFile, storable } from './files.ts';

const MOST_KEPT = { files: 10_000, bytes: 500_000_000 };
/** How far above its own folder a script may look for files that the log does not keep. */
const LEVELS_ABOVE = 2;
const MOST_BORROWED = { entries: 2000, bytes: 64 << 20, depth: 2 };

export const relativeTo = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, '/');

const isClutter = (name: string): boolean => name.startsWith('.') || name === '__pycache__';

function* filesIn(path: string): Generator<string> {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) yield path;
  else for (const name of fs.readdirSync(path)) if (!isClutter(name)) yield* filesIn(join(path, name));
}

/** The contents of these files and folders, by their paths from `folder`. */
export function keptFiles(folder: string, paths: readonly string[]): Source['files'] {
  const files = new Map<string, string | Uint8Array>();
  let bytes = 0;
  for (const file of paths.flatMap((path) => [...filesIn(path)])) {
    const name = relativeTo(folder, file);
    if (files.has(name)) continue;
    if (isAbsolute(name)) throw new InputError("it is on another drive than the loop's own file.", { file });
    const contents = readUserFile(file);
    bytes += contents.length;
    if (files.set(name, storable(contents)).size > MOST_KEPT.files || bytes > MOST_KEPT.bytes)
      throw new InputError('the log keeps at most 10,000 files and 500 MB for a loop. Name fewer "files".', {
        file,
      });
  }
  // Sorted, since the order is hashed.
  return Object.fromEntries([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function isUnchangedIn(folder: string, { files }: Source): boolean {
  return Object.entries(files).every(
    ([name, contents]) =>
      isFile(join(folder, name)) && readUserFile(join(folder, name)).equals(Buffer.from(contents)),
  );
}

/**
 * Fills the gaps in `copy` from `original`, for a script that reads more than it said. Small files are copied,
 * newest first, so that what the script writes, such as its LP, is its own. The rest are links.
 */
function borrow(
  original: string,
  copy: string,
  left: { entries: number; bytes: number },
  depth: number,
): void {
  const entries = fs
    .readdirSync(original)
    .filter((name) => name !== '__pycache__')
    .slice(0, MOST_BORROWED.entries)
    .flatMap((name) => {
      const stats = fs.lstatSync(join(original, name), { throwIfNoEntry: false });
      return stats ? { name, stats } : [];
    })
    .sort((a, b) => Number(b.stats.isFile()) - Number(a.stats.isFile()) || b.stats.mtimeMs - a.stats.mtimeMs);
  for (const { name, stats } of entries) {
    const [from, to] = [join(original, name), join(copy, name)];
    const isAffordable = depth > 0 && !isClutter(name) && left.entries-- > 0;
    const isMade = fs.lstatSync(to, { throwIfNoEntry: false })?.isDirectory();
    try {
      if (stats.isDirectory() && depth > 0 && (isMade || (isAffordable && depth > 1))) {
        fs.mkdirSync(to, { recursive: true });
        borrow(from, to, left, Math.max(1, depth - 1));
      } else if (stats.isFile() && isAffordable && stats.size <= left.bytes) {
        fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
        left.bytes -= stats.size;
      } else fs.symlinkSync(from, to, 'junction');
    } catch {
      // The log's own file is there already, or this one cannot be had. If it is needed, the script will say so.
    }
  }
}

/** Writes a loop's files under `scratch`, and returns the folder that holds its entry. */
export function restore(source: Source, scratch: string, original?: string): string {
  const { files, workIn = '' } = source;
  const rises = [...Object.keys(files), `${workIn}/`].map(
    (name) => (/^(\.\.\/)*/.exec(name)?.[0].length ?? 0) / 3,
  );
  const places = [original];
  while (places.length <= Math.max(LEVELS_ABOVE, ...rises)) places.unshift(places[0] && dirname(places[0]));
  const names = places.map((place) => (place && basename(place)) || '_');
  const folder = join(scratch, 'files', ...names);
  for (const [name, contents] of Object.entries(files)) {
    const file = resolve(folder, name);
    if (!file.startsWith(scratch + sep))
      throw new InputError(`The log names a file "${name}" outside its loop's folder.`);
    fs.mkdirSync(dirname(file), { recursive: true });
    // The log keeps no permissions, and any of them may be a program.
    fs.writeFileSync(file, contents, { mode: 0o700 });
  }
  const work = resolve(folder, workIn);
  if (!work.startsWith(scratch + sep))
    throw new InputError(`The log names a folder "${workIn}" outside its loop's.`);
  fs.mkdirSync(work, { recursive: true });
  const left = { ...MOST_BORROWED };
  for (const [level, place] of [...places.entries()].reverse()) {
    const copy = join(scratch, 'files', ...names.slice(0, level + 1));
    const depth = copy === folder || copy === work ? MOST_BORROWED.depth : 0;
    try {
      if (place) borrow(place, copy, left, depth);
    } catch {
      // The folder has gone, and the log's files must do.
    }
  }
  return folder;
}
