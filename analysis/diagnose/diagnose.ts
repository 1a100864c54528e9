import { History } from '../../machine/history.ts';
import { type Log, storeOf } from '../../machine/operations/log.ts';
import type { Diagnosis, Finding } from './finding.ts';

/** Names the faults of a run from its log. It runs none of the model's code. */
export async function diagnose(log: Log, run: string): Promise<Diagnosis> {
  const history = History.of(storeOf(log), run);
  const { ending, iteration } = history.stateAt();
  const kind = ending?.status === 'failed' ? 'evaluation' : ending?.status;
  const findings: Finding[] = [];
  if (kind === 'evaluation' || kind === 'infeasible' || kind === 'unbounded') {
    const evidence = { from: iteration, to: iteration, variables: [], rows: [], columns: [], numbers: {} };
    const remedy = 'Look at the inputs of this iteration.';
    findings.push({ kind, iteration, message: ending?.message ?? '', remedy, branches: [], evidence });
  }
  return { run, status: history.status, findings };
}
