import { History } from '../machine/history.ts';
import { recordCrash } from '../operations/jobs/delegate.ts';
import { resultOf } from '../operations/result.ts';
import { type Death, deathText, storedStep } from '../operations/supervision/death.ts';
import { EXIT, withLog } from './command.ts';
import { printOutcome } from './outcome.ts';
import { liveLine, printJson, remark } from './output.ts';

const ABOUT_ONE_RUN = ['run', 'resume', 'branch'];

/** Finishes a command whose process has died: the run that it had in hand fails, and the user is told why. */
export async function aftermath(death: Death, args: readonly string[]): Promise<number> {
  const json = args.includes('--json');
  const step = storedStep(death);
  const isResult = step !== undefined && ABOUT_ONE_RUN.includes(args[0]);
  liveLine('');
  if (step) {
    await withLog(step, 'refuse', async (log) => {
      if (death.isCrash) await recordCrash(log, step.run, death);
      const history = History.of(log, step.run);
      if (isResult) await printOutcome(log, resultOf(log, history.run, history.stateAt()), { json });
    });
  }
  if (isResult && death.isCrash) return EXIT.didNotPass;
  const error = deathText(death) + (step ? ` It is stored as the run "${step.run}".` : '');
  remark(`relinear: ${error}`);
  if (json && !isResult) printJson({ error });
  return EXIT.didNotPass;
}
