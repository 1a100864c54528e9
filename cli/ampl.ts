import { rmSync, writeFileSync } from 'node:fs';
import { InputError, messageOf } from '../model/errors.ts';
import { openNl } from '../model/nl/header.ts';
import { type Suffixes, writeSol } from '../model/nl/sol.ts';
import { readUserFile } from '../operations/loading/files.ts';
import type { BoundDuals } from './ampl/bound-duals.ts';
import { inAscii, plainLines } from './ampl/message.ts';
import { OPTIONS_VARIABLE, parseAmplOptions } from './ampl/options.ts';
import { solve } from './ampl/solve.ts';
import { EXIT } from './command.ts';
import { print } from './output.ts';

function changeSolFile(file: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new InputError(`the solution cannot be written here (${messageOf(error)}).`, { file });
  }
}

/** JuMP and Pyomo's newer interface know only Ipopt's names. In AMPL, `rc` is built in, and not a solver's to set. */
function suffixesOf({ lower, upper }: BoundDuals, isForAmpl: boolean): Suffixes {
  const ipopt = { ipopt_zL_out: lower, ipopt_zU_out: upper };
  return isForAmpl ? ipopt : { ...ipopt, rc: lower.map((dual, j) => dual + upper[j]) };
}

/** `relinear STUB -AMPL [key=value]…`, given the words after `relinear`. Returns the exit status. */
export async function amplMain(argv: string[]): Promise<number> {
  const [given, ...words] = argv.filter((word) => word !== '-AMPL');
  if (given === undefined) throw new InputError('Name the problem: relinear STUB -AMPL [key=value]…');
  const stub = given.replace(/\.nl$/i, '');
  // AMPL gives the bare stub, where Pyomo and JuMP give the file.
  const isBare = stub === given;
  const [nlFile, solFile] = [isBare ? `${stub}.nl` : given, `${stub}.sol`];
  const contents = readUserFile(nlFile);
  // If this run is refused, an answer left from an earlier one must not pass for its own.
  changeSolFile(solFile, () => rmSync(solFile, { force: true }));
  const { header } = openNl(contents, nlFile);

  const { bounds, ...answer } = await solve(nlFile, parseAmplOptions(words, process.env[OPTIONS_VARIABLE]));
  const lines = plainLines(answer.message);
  print(lines.join('\n'));
  const message = process.platform === 'win32' ? lines.map(inAscii) : lines;
  const sol = writeSol(header, { ...answer, message, suffixes: bounds && suffixesOf(bounds, isBare) });
  changeSolFile(solFile, () => writeFileSync(solFile, sol));
  return EXIT.passed;
}
