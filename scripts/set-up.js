// Lets `npm start` and `npm test` work straight after a clone. It can use nothing that is not in Node itself.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.error('Installing dependencies. SQLite may have to be compiled, which takes a minute or two.');
  execSync('npm install --include=dev --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
}
