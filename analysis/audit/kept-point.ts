import type { Engine } from '../../machine/decide.ts';
import type { LpUnsolved } from '../../machine/events.ts';
import { evolve } from '../../machine/evolve.ts';
import { answerState } from '../../machine/incumbent.ts';
import type { RunState } from '../../machine/state.ts';
import { type Conclusion, failed, mismatchAt, type Passage, passed } from './auditor.ts';
import { misreported } from './reported-values.ts';
import type { StoredCode } from './stored-code.ts';

/** No rerun can repeat a search that met a limit, so the step is taken with a solver that gives its recorded point. */
export async function judgeKeptPoint(kept: Passage, engine: Engine, code: StoredCode): Promise<Conclusion> {
  const { status, message, start, pivots, incumbent } = kept.event as LpUnsolved;
  const solve = () => ({ status, message, start, pivots, incumbent: incumbent?.point });
  const before = kept.before as RunState;
  const [event] = await code.steps([before], { ...engine, solver: { ...engine.solver, solve } }, kept.row.ms);
  const difference = misreported(answerState(evolve(before, event)), answerState(kept.state));
  return difference
    ? failed(
        'The run reports other values than the model gives at its best point.',
        mismatchAt(kept, difference),
      )
    : passed('The run reports what the model gives at its best point, which is not claimed to be optimal.');
}
