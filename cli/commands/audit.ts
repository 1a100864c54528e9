import { existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { SOLVER_NAMES } from '../../machine/solvers/catalogue.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { addCommand, type CommonFlags, setPassed, withLog } from '../command.ts';
import { withTrustFlag } from '../flags.ts';
import { type BudgetFlags, budgetFrom, withBudgetFlag } from '../forecast.ts';
import { liveLine, print, printJson, remark } from '../output.ts';

interface AuditFlags extends CommonFlags, BudgetFlags {
  readonly crossCheck?: boolean;
  readonly solver?: string;
  readonly expect?: string;
  readonly report?: string;
  readonly trust?: boolean;
}

/** Before the audit, which may be long. The ending keeps a slip from writing over a log or a model. */
function checkReportPath(file: string): void {
  if (!/\.html?$/i.test(file)) throw new InputError('the name of a report must end in .html.', { file });
  if (!existsSync(dirname(file))) throw new InputError(`there is no folder ${dirname(file)}.`, { file });
  if (existsSync(file) && statSync(file).isDirectory()) throw new InputError('this is a folder.', { file });
}

function writeReport(file: string, page: string): void {
  try {
    writeFileSync(file, page);
  } catch (error) {
    throw new InputError(`the report could not be written: ${messageOf(error)}`, { file });
  }
  remark(`Wrote ${file}.`);
}

export function register(program: Command): void {
  const command = addCommand(
    program,
    'audit <run>',
    "check a run's hashes, LP answers, steps and final point",
  );
  withTrustFlag(withBudgetFlag(command))
    .option('--cross-check', 'also solve every LP with another back end')
    .option('--solver <name>', `the back end to cross-check with: ${SOLVER_NAMES.join(', ')}`)
    .option('--expect <hash>', 'the head hash that the run should have')
    .option('--report <file.html>', 'write the run and its audit as one self-contained page')
    .action((run: string, flags: AuditFlags) =>
      withLog(flags, 'refuse', async (log) => {
        const { crossCheck, solver, expect, report, trust } = flags;
        if (report !== undefined) checkReportPath(report);
        const { audit } = await import('../../analysis/audit/audit.ts');
        const result = await audit(log, run, {
          crossCheck: solver ?? crossCheck,
          ...budgetFrom(flags),
          expect,
          trust,
          onProgress: ({ event, events }) => liveLine(`Auditing event ${event} of ${events}`),
        }).finally(() => liveLine(''));
        setPassed(result.ok);
        if (report !== undefined) {
          const { auditReport } = await import('../../analysis/audit/report.ts');
          writeReport(report, auditReport(log, result));
        }
        if (flags.json) printJson(result);
        else print((await import('../audit-text.ts')).auditText(log, result));
      }),
    );
}
