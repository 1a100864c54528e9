import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { sha256 } from '../../store/hash.ts';
import { isFile } from './files.ts';

export type Packages = { readonly [name: string]: string };

interface Manifest {
  readonly folder: string;
  readonly name?: string;
  readonly version?: string;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
}

const DIGEST_LENGTH = 8;

/** Node loads a module once, so what is on disk later is not what this process runs. */
function onceEach<Result>(read: (path: string) => Result): (path: string) => Result {
  const results = new Map<string, Result>();
  return (path) => (results.has(path) ? results : results.set(path, read(path))).get(path) as Result;
}

const digestOf = onceEach((file) => sha256(readFileSync(file)).slice(0, DIGEST_LENGTH));

const manifestIn = onceEach((folder): Manifest | undefined => {
  try {
    return {
      ...JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')),
      folder: realpathSync(folder),
    };
  } catch {
    return undefined;
  }
});

function* upFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upFrom(dirname(folder));
}

/** Undefined for a file that the user's own project maps a name to. */
function packageOf(specifier: string, file: string): Manifest | undefined {
  const manifest = Array.from(upFrom(dirname(file)), manifestIn).find((each) => each?.name);
  const isPackage =
    file.includes(`${sep}node_modules${sep}`) || `${specifier}/`.startsWith(`${manifest?.name}/`);
  return isPackage ? manifest : undefined;
}

function dependenciesOf({ folder, dependencies, peerDependencies }: Manifest): Manifest[] {
  return Object.keys({ ...dependencies, ...peerDependencies }).flatMap((name) => {
    const places = Array.from(upFrom(folder), (each) => join(each, 'node_modules', name));
    const found = places.find((place) => isFile(join(place, 'package.json')));
    return (found && manifestIn(found)) || [];
  });
}

/**
 * The versions of what a module imports, given the file for each specifier, and of all that those depend on.
 * An import also has a digest of its file, since a package that is linked or patched changes under one version.
 */
export function packagesBehind(imports: ReadonlyMap<string, string>): Packages | undefined {
  if (imports.size === 0) return undefined;
  const direct = [...imports].map(([specifier, file]) => ({
    specifier,
    file,
    of: packageOf(specifier, file),
  }));
  const needed = new Map(
    direct.flatMap(({ of }) => (of ? dependenciesOf(of) : [])).map((each) => [each.folder, each]),
  );
  for (const manifest of needed.values())
    for (const each of dependenciesOf(manifest)) needed.set(each.folder, each);
  const versions = new Map<string, string[]>();
  for (const { name = '', version = 'unknown' } of needed.values())
    versions.set(name, [...(versions.get(name) ?? []), version]);
  for (const { specifier, file, of } of direct)
    versions.set(specifier, [`${of?.version ?? 'unknown'} (${digestOf(file)})`]);
  // Sorted, since imports are resolved in no fixed order and the order is hashed.
  const sorted = [...versions].sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(sorted.map(([name, all]) => [name, [...new Set(all)].sort().join(' and ')]));
}
