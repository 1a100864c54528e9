import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { branch, deleteRun, exportRun, importRun, openLog, run, runs } from 'relinear';
import { expect, it } from 'vitest';
import { startRun } from '../../operations/start.ts';
import { scratchFolder } from '../command-line.ts';

it("a copy of the log's file alone is whole after every write, while others have the log open", async () => {
  const path = join(scratchFolder(), 'log.db');
  const [log, onlooker, elsewhere] = [openLog(path), openLog(path), openLog()];
  await run(elsewhere, 'example:blend', { name: 'guest' });
  const writes = [
    () => run(log, 'example:blend', { name: 'paper' }),
    () => branch(log, 'paper', { at: 1, rule: 'secant' }),
    async () => (await startRun(log, 'example:blend', { name: 'paused' })).close(),
    () => run(log, 'example:pooling', { starts: 2, workers: 1 }),
    () => importRun(log, exportRun(elsewhere, 'guest')),
    () => deleteRun(log, 'paper'),
  ];
  for (const write of writes) {
    await write();
    const copy = join(scratchFolder(), 'copy.db');
    copyFileSync(path, copy);
    expect(runs(openLog(copy)), String(write)).toEqual(runs(onlooker));
  }
});
