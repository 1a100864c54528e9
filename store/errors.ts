import { FORMAT_VERSION } from './migrations.ts';

/** The log could not be read or written. Its message says why, and what to do. */
export class LogError extends Error {
  override readonly name = 'LogError';
}

const SAFE = 'Everything stored before this is intact.';

export function notALog(path: string): LogError {
  return new LogError(`${path} is not a Relinear log. It was left as it is. Name another with --store.`);
}

export function tooNew(path: string, format: number): LogError {
  return new LogError(
    `${path} is in format ${format}, and this Relinear reads up to format ${FORMAT_VERSION}. Upgrade Relinear.`,
  );
}

export function damaged(path: string, detail: string): LogError {
  return new LogError(
    `${path} is damaged: ${detail}. Export the runs that still open, or restore it from a copy.`,
  );
}

export function sqliteCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : undefined;
}

/** SQLite's code for an error that has been explained. */
export const causeCode = (error: unknown): string | undefined => sqliteCode((error as Error).cause);

/** SQLite's error in the user's terms. Any other error is returned as it is. */
export function explained(error: unknown, path: string): unknown {
  const code = sqliteCode(error);
  if (code === undefined) return error;
  return Object.assign(explanation(code, (error as Error).message, path), { cause: error });
}

function explanation(code: string, message: string, path: string): LogError {
  switch (code.split('_')[1]) {
    case 'NOTADB':
      return notALog(path);
    case 'CORRUPT':
    case 'ERROR':
      return damaged(path, message);
    case 'FULL':
      return new LogError(
        `The disk that holds ${path} is full. ${SAFE} Free some space or delete a run, then resume.`,
      );
    case 'IOERR':
      return new LogError(`${path} could not be read or written (${code}). The disk may be full. ${SAFE}`);
    case 'READONLY':
    case 'CANTOPEN':
    case 'PERM':
      return new LogError(
        `${path} cannot be written: it or its folder is read-only or missing. Name another with --store.`,
      );
    case 'BUSY':
    case 'LOCKED':
      return new LogError(`Another program has held ${path} for over a minute. ${SAFE} Try again.`);
    default:
      return new LogError(`${path}: ${message}`);
  }
}
