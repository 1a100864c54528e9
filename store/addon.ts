import { createRequire } from 'node:module';
import { sep } from 'node:path';
import Sqlite from 'better-sqlite3';
import { LogError } from './errors.ts';

let loaded = false;

/** The folder in which npm finds the package, whether Relinear is a dependency, a checkout or installed globally. */
function installFolder(): string {
  const file = createRequire(import.meta.url).resolve('better-sqlite3');
  return file.slice(0, file.lastIndexOf(`${sep}node_modules${sep}`));
}

/** SQLite's addon is compiled for one version of Node. An empty database in memory can fail for no other reason. */
export function requireAddon(): void {
  if (loaded) return;
  try {
    new Sqlite(':memory:').close();
    loaded = true;
  } catch (cause) {
    const reason =
      (cause as NodeJS.ErrnoException).code === 'ERR_DLOPEN_FAILED'
        ? `was built for another version of Node or another machine, and Node ${process.versions.node} cannot load it`
        : `has not been built for Node ${process.versions.node}`;
    throw new LogError(
      `SQLite, which keeps the log, ${reason}. Run "npm rebuild better-sqlite3" in ${installFolder()}.`,
      { cause },
    );
  }
}
