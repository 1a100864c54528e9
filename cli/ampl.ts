import { rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { History } from '../machine/history.ts';
import { readUserFile } from '../machine/loading/files.ts';
import { run } from '../machine/operations/drive.ts';
import { DEFAULT_STORE, openLog, storeOf } from '../machine/operations/log.ts';
import type { Progress, RunOptions } from '../machine/operations/options.ts';
import { InputError, messageOf } from '../model/errors.ts';
import { openNl } from '../model/nl/header.ts';
import { type Answer, writeSol } from '../model/nl/sol.ts';
import { LogError } from '../store/errors.ts';
import { answerOf } from './ampl/answer.ts';
import { OPTIONS_VARIABLE, parseAmplOptions } from './ampl/options.ts';

/** Solves in the log at `store`, or in memory when there is none. */
async function solveIn(
  store: string | undefined,
  file: string,
  options: RunOptions,
): Promise<Answer & { run: string }> {
  const log = openLog(store);
  try {
    const outcome = await run(log, file, options);
    return { ...answerOf(outcome, History.of(storeOf(log), outcome.run).stateAt()), run: outcome.run };
  } finally {
    log.close();
  }
}

/** The caller wants a solution above all, so a log that cannot be written costs only the record. */
async function solve(store: string, file: string, options: RunOptions): Promise<Answer> {
  try {
    const answer = await solveIn(store, file, options);
    const opening = `Recorded as run ${answer.run}. Open it with: relinear debug --store ${store}`;
    return { ...answer, message: [...answer.message, opening] };
  } catch (error) {
    if (!(error instanceof LogError)) throw error;
    const answer = await solveIn(undefined, file, options);
    const warning = `This run was not recorded. ${error.message.replace('--store', 'the option store=FILE')}`;
    return { ...answer, message: [...answer.message, warning] };
  }
}

function printIteration({ event, iteration, objective }: Progress): void {
  if (event === 'solution.tested') console.log(`iteration ${iteration}: objective ${objective}`);
}

function changeFile(file: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new InputError(`the solution cannot be written here (${messageOf(error)}).`, { file });
  }
}

async function answerStub(words: readonly string[]): Promise<void> {
  const [given, ...keywords] = words;
  if (given === undefined) throw new InputError('Name the problem: relinear STUB -AMPL [key=value]…');
  const stub = given.replace(/\.nl$/i, '');
  const [nlFile, solFile] = [stub === given ? `${stub}.nl` : given, `${stub}.sol`];
  const contents = readUserFile(nlFile);
  // If this run is refused, an answer left from an earlier one must not pass for its own.
  changeFile(solFile, () => rmSync(solFile, { force: true }));
  const { header } = openNl(contents, nlFile);
  const {
    store = DEFAULT_STORE,
    outlev = 0,
    wantsol: _,
    ...options
  } = parseAmplOptions(keywords, process.env[OPTIONS_VARIABLE]);

  const answer = await solve(resolve(store), nlFile, {
    ...options,
    onProgress: outlev > 0 ? printIteration : undefined,
  });
  console.log(answer.message.join('\n'));
  changeFile(solFile, () => writeFileSync(solFile, writeSol(header, answer)));
}

/** `relinear STUB -AMPL [key=value]…`, given the words after `relinear`. Returns the exit status. */
export async function amplMain(argv: string[]): Promise<number> {
  try {
    await answerStub(argv.filter((word) => word !== '-AMPL'));
    return 0;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`relinear: ${error.message}`);
    return 2;
  }
}
