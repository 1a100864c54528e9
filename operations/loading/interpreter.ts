import { spawnSync } from 'node:child_process';
import { accessSync, constants, readFileSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.ts';
import { sha256 } from '../../store/hash.ts';
import { isFile } from './files.ts';
import { isTrusted, trust } from './trust.ts';

/** What `--python` sets, so that every worker hears of it too. */
export const PYTHON_VARIABLE = 'RELINEAR_PYTHON';

const isWindows = process.platform === 'win32';
/** Where an environment keeps its interpreter: a venv or conda's, on any system. */
const IN_ENVIRONMENT = ['bin/python', 'Scripts/python.exe', 'python.exe'];
const COMMANDS = isWindows ? ['py', 'python', 'python3'] : ['python3', 'python'];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

function onPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = isWindows ? [`${command}.exe`, command] : [command];
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(isExecutable);
}

const inEnvironment = (folder: string | undefined): string | undefined =>
  folder ? IN_ENVIRONMENT.map((path) => resolve(join(folder, path))).find(isExecutable) : undefined;

/** Links are not followed, since a venv's interpreter is a link to one that knows nothing of the venv. */
function named(given: string): string {
  const found =
    (basename(given) === given ? onPath(given) : undefined) ??
    [resolve(given)].find(isExecutable) ??
    inEnvironment(given);
  if (found) return found;
  throw new InputError(
    `There is no Python at "${given}". Give --python an interpreter, or an environment's folder.`,
  );
}

const trustKey = (python: string): string => sha256(`interpreter ${python}`);

/**
 * The Python that the user has named, or else the one that the run was made with, or else the active one.
 * A log could name any program, so its word holds only for one that this user has run a loop with.
 */
export function findPython(given = process.env[PYTHON_VARIABLE], remembered?: string): string {
  const found =
    (given ? named(given) : undefined) ??
    (remembered && isTrusted(trustKey(remembered)) && isExecutable(remembered) ? remembered : undefined) ??
    inEnvironment(process.env.VIRTUAL_ENV) ??
    inEnvironment(process.env.CONDA_PREFIX) ??
    COMMANDS.map(onPath).find(Boolean);
  if (!found)
    throw new InputError('Python was not found. Install 3.9 or later, or name one with --python PATH.');
  trust(trustKey(found));
  return found;
}

/** An old Python fails on the module's very syntax, so it cannot say this itself. */
export function objectionToPython(python: string): string | undefined {
  const { stdout, stderr } = spawnSync(python, ['--version'], { encoding: 'utf8', timeout: 5000 });
  const [, version] = /^Python (2\.\d+|3\.[0-8])\b/.exec(stdout || stderr || '') ?? [];
  if (!version) return undefined;
  return `Relinear needs Python 3.9 or later, and ${python} is ${version}. Name another with --python PATH.`;
}

/** What runs a client that is not in Python: its `#!` line, which Windows would not read, or else itself. */
export function commandFor(file: string): string[] {
  const [, line] = /^#!(.*)/.exec(readFileSync(file).toString('utf8', 0, 256)) ?? [];
  if (line === undefined) return [file];
  const words = line.trim().split(/\s+/);
  const [program, ...rest] = basename(words[0]) === 'env' ? words.slice(words[1] === '-S' ? 2 : 1) : words;
  const found = [program].find(isExecutable) ?? onPath(basename(program ?? ''));
  if (found) return [found, ...rest, file];
  throw new InputError(`its first line asks for ${program}, which is not installed.`, {
    file: basename(file),
  });
}

export function isProgram(file: string): boolean {
  if (!isFile(file)) return false;
  const start = readFileSync(file).subarray(0, 4096);
  return start.toString('utf8', 0, 2) === '#!' || (isExecutable(file) && start.includes(0));
}
