import { rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { History } from '../machine/history.ts';
import { InputError, messageOf } from '../model/errors.ts';
import { openNl } from '../model/nl/header.ts';
import { type Answer, writeSol } from '../model/nl/sol.ts';
import { run } from '../operations/drive.ts';
import { readUserFile } from '../operations/loading/files.ts';
import { DEFAULT_STORE } from '../operations/log.ts';
import type { RunOptions } from '../operations/options.ts';
import { IN_MEMORY } from '../store/database.ts';
import { LogError } from '../store/errors.ts';
import { answerOf } from './ampl/answer.ts';
import { type AmplOptions, OPTIONS_VARIABLE, parseAmplOptions } from './ampl/options.ts';
import { EXIT, withLog } from './command.ts';
import { interruptibly } from './interrupt.ts';
import { IterationLines } from './iteration-lines.ts';
import { print } from './output.ts';

function solveIn(store: string, file: string, options: RunOptions): Promise<Answer> {
  return withLog({ store }, 'create', async (log) => {
    const outcome = await interruptibly((controls) => run(log, file, { ...options, ...controls }));
    return answerOf(log, outcome, History.of(log, outcome.run).stateAt());
  });
}

/** The caller wants a solution above all, so a log that cannot be written costs only the record. */
async function solve(file: string, given: AmplOptions): Promise<Answer> {
  const { store = DEFAULT_STORE, outlev = 0, wantsol: _, ...settings } = given;
  const options = { ...settings, onEvent: outlev > 0 ? new IterationLines(print).observe : undefined };
  try {
    // In full, because the message may be read far from the folder that the caller ran us in.
    return await solveIn(store === IN_MEMORY ? store : resolve(store), file, options);
  } catch (error) {
    if (!(error instanceof LogError)) throw error;
    const answer = await solveIn(IN_MEMORY, file, options);
    const cause = error.message.replace('--store', 'the option store=FILE');
    return { ...answer, message: [...answer.message, cause] };
  }
}

function changeSolFile(file: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new InputError(`the solution cannot be written here (${messageOf(error)}).`, { file });
  }
}

/** `relinear STUB -AMPL [key=value]…`, given the words after `relinear`. Returns the exit status. */
export async function amplMain(argv: string[]): Promise<number> {
  const [given, ...words] = argv.filter((word) => word !== '-AMPL');
  if (given === undefined) throw new InputError('Name the problem: relinear STUB -AMPL [key=value]…');
  const stub = given.replace(/\.nl$/i, '');
  const [nlFile, solFile] = [stub === given ? `${stub}.nl` : given, `${stub}.sol`];
  const contents = readUserFile(nlFile);
  // If this run is refused, an answer left from an earlier one must not pass for its own.
  changeSolFile(solFile, () => rmSync(solFile, { force: true }));
  const { header } = openNl(contents, nlFile);

  const answer = await solve(nlFile, parseAmplOptions(words, process.env[OPTIONS_VARIABLE]));
  print(answer.message.join('\n'));
  changeSolFile(solFile, () => writeFileSync(solFile, writeSol(header, answer)));
  return EXIT.passed;
}
