import { isBuiltin } from 'node:module';
import { basename, dirname, extname, join, posix, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Loader, Plugin } from 'esbuild';
import type { Source } from '../../machine/events.ts';
import { InputError } from '../../model/errors.ts';
import { decodeText } from '../../model/text.ts';
import { isFile, readUserFile, storable } from './files.ts';
import * as modelApi from './model-api.ts';
import { type Packages, packagesBehind } from './packages.ts';

/** A model or a rule as one module. */
export interface Compiled {
  readonly source: Source;
  /** `cjs` starts sooner, but suits only a module with no top-level await that imports no package. */
  readonly format: 'esm' | 'cjs';
  readonly code: string;
  readonly sourceMap: string;
  /** Where it lived, if it needs that to find a package or for `import.meta`. */
  readonly folder?: string;
  readonly packages?: Packages;
}

export const API_KEY = 'relinear.model-api';

const LOADERS: Readonly<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
};

export const isModulePath = (path: string): boolean => /\.[cm]?[jt]s$/i.test(path);

type Reader = (path: string) => string | Uint8Array | undefined;

/** What a module turns out to need besides its own files. */
interface Uses {
  folder: boolean;
  /** The file that each package's specifier led to. */
  readonly imports: Map<string, string>;
}

function candidatesFor(path: string): string[] {
  const endings = ['.ts', '.js', '.json', '/index.ts', '/index.js'];
  return [path, path.replace(/\.([cm]?)js$/, '.$1ts'), ...endings.map((ending) => path + ending)];
}

/** Serves the model's own files from `read`, and leaves packages where they are installed. */
function sourcePlugin(entry: string, read: Reader, folder: string, uses: Uses): Plugin {
  return {
    name: 'source',
    setup(build) {
      build.onResolve({ filter: /./ }, async ({ path, importer, kind, namespace }) => {
        // esbuild respells the entry if the working folder has a file of that name.
        if (kind === 'entry-point') return { path: entry, namespace: 'source' };
        if (namespace !== 'source') return undefined;
        // The running Relinear serves its own API, so a model needs nothing installed beside it.
        if (path === 'relinear') return { path, namespace: 'api' };
        if (isBuiltin(path)) return { path, external: true };
        if (path.startsWith('.')) {
          const found = candidatesFor(posix.join(posix.dirname(importer), path)).find(
            (file) => read(file) !== undefined,
          );
          return found
            ? { path: found, namespace: 'source' }
            : { errors: [{ text: `There is no file "${path}".` }] };
        }
        uses.folder = true;
        for (const resolveDir of [folder, process.cwd()]) {
          const found = await build.resolve(path, { kind, resolveDir });
          if (found.errors.length > 0) continue;
          if (isFile(found.path)) uses.imports.set(path, found.path);
          return { path: pathToFileURL(found.path).href, external: true };
        }
        return { errors: [{ text: `The package "${path}" is not installed. Install it beside the model.` }] };
      });
      build.onLoad({ filter: /./, namespace: 'api' }, () => ({
        contents: `export const { ${Object.keys(modelApi).sort()} } = globalThis[Symbol.for('${API_KEY}')];`,
      }));
      build.onLoad({ filter: /./, namespace: 'source' }, ({ path }) => {
        const contents = decodeText(read(path) ?? '');
        if (contents.includes('import.meta')) uses.folder = true;
        return { contents, loader: LOADERS[extname(path).toLowerCase()] ?? 'text' };
      });
    },
  };
}

async function bundle(
  entry: string,
  read: Reader,
  folder: string,
  shownIn: string,
  format: Compiled['format'],
): Promise<Omit<Compiled, 'source'>> {
  const { build } = await import('esbuild');
  const uses: Uses = { folder: false, imports: new Map() };
  const file = join(folder, entry);
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: folder };
  try {
    const { outputFiles } = await build({
      entryPoints: [entry],
      outfile: 'model.js',
      bundle: true,
      write: false,
      format,
      platform: 'node',
      target: 'node20',
      sourcemap: 'external',
      sourcesContent: false,
      logLevel: 'silent',
      tsconfigRaw: '{}',
      define: Object.fromEntries(
        Object.entries(meta).map(([key, value]) => [`import.meta.${key}`, JSON.stringify(value)]),
      ),
      plugins: [sourcePlugin(entry, read, folder, uses)],
    });
    const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
    return {
      format,
      code: textOf('.js'),
      sourceMap: textOf('.map'),
      folder: uses.folder ? folder : undefined,
      packages: packagesBehind(uses.imports),
    };
  } catch (error) {
    const [fault] = (error as BuildFailure).errors ?? [];
    if (!fault) throw error;
    const { file = entry, line, column } = fault.location ?? {};
    const place = {
      file: join(shownIn, file.replace(/^source:/, '')),
      line,
      column: column === undefined ? column : column + 1,
    };
    throw new InputError(fault.text.replace('"api:relinear"', '"relinear" (as a model file sees it)'), place);
  }
}

/** Compiles a module on disk, and keeps every file of the user's own that it imports. */
export async function compileFile(path: string, format: Compiled['format'] = 'esm'): Promise<Compiled> {
  const [folder, entry] = [resolve(dirname(path)), basename(path)];
  const files = new Map([[entry, storable(readUserFile(path))]]);
  const read: Reader = (name) => {
    if (!files.has(name) && isFile(join(folder, name)))
      files.set(name, storable(readUserFile(join(folder, name))));
    return files.get(name);
  };
  const bundled = await bundle(entry, read, folder, dirname(path), format);
  // Sorted, since files are read in no fixed order and the order is hashed.
  const sorted = Object.fromEntries([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
  return { source: { format: 'module', entry, files: sorted }, ...bundled };
}

/** Compiles a module from the files that the log kept. */
export async function compileSource(source: Source, folder = process.cwd()): Promise<Compiled> {
  const read: Reader = (name) => (Object.hasOwn(source.files, name) ? source.files[name] : undefined);
  // Format 1 may hold the entry under this spelling too, and then has it in the messages of its events.
  const entry = read(`./${source.entry}`) === undefined ? source.entry : `./${source.entry}`;
  return { source, ...(await bundle(entry, read, folder, '', 'esm')) };
}
