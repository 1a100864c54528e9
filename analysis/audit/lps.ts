import { type Certificate, certify } from '../../model/lp/certificate.ts';
import type { Lp } from '../../model/lp/lp.ts';
import { counted, formatNumber } from '../../model/numbers.ts';
import {
  type Auditor,
  type Conclusion,
  failed,
  mismatchAt,
  notApplicable,
  type Passage,
  passed,
} from './auditor.ts';

export const LP_CHECK_TOLERANCE = 1e-6;

const MEASURES = { primal: 'primal infeasibility', dual: 'dual infeasibility', gap: 'duality gap' } as const;
const PARTS = ['primal', 'dual', 'gap'] as const;

function refusal(passage: Passage, certificate: Certificate): Conclusion {
  const part = PARTS.find((name) => certificate[name].error > LP_CHECK_TOLERANCE) ?? 'primal';
  const { error, worst } = certificate[part];
  const mismatch = mismatchAt(passage, {
    field: MEASURES[part] + (worst ? ` at the ${worst.kind} ${worst.name}` : ''),
    expected: `at most ${formatNumber(LP_CHECK_TOLERANCE)}`,
    found: formatNumber(error, 3),
  });
  const message = `The answer to the LP of iteration ${passage.event.iteration} is not an optimum.`;
  return failed(`${message} ${certificate.fault}`, mismatch);
}

/** Proves each LP's answer optimal from its values and duals, with no solver and no model. */
export class LpAuditor implements Auditor {
  private readonly largest = { primal: 0, dual: 0, gap: 0 };
  private readonly count = { solved: 0, integer: 0, unsolved: 0, wrong: 0 };
  private fault?: Conclusion;

  see(passage: Passage): void {
    const { event, state } = passage;
    if (event.type === 'lp.unsolved') this.count.unsolved++;
    if (event.type !== 'lp.solved') return;
    const lp = state.matrix as Lp;
    const certificate = certify(lp, event.optimum, LP_CHECK_TOLERANCE);
    this.count.solved++;
    if (lp.integer.includes(1)) this.count.integer++;
    for (const part of PARTS) this.largest[part] = Math.max(this.largest[part], certificate[part].error);
    if (certificate.ok) return;
    this.count.wrong++;
    this.fault ??= refusal(passage, certificate);
  }

  conclude(): Conclusion {
    const { solved, integer, unsolved, wrong } = this.count;
    const notes = [
      wrong > 1 && `${wrong} of the ${solved} answers fail this check.`,
      integer > 0 &&
        `${counted(integer, 'LP')} had integer columns. Arithmetic proves such an answer feasible, whole and ` +
          'the best with those columns as they are, but not that no other whole numbers do better. A cross-check tests that.',
      unsolved > 0 &&
        `${counted(unsolved, 'LP')} had no optimum. The log holds no proof of that for arithmetic to check. ` +
          'A cross-check tests it.',
    ].filter((note) => note !== false);
    if (this.fault) return { ...this.fault, notes };
    if (solved === 0) return notApplicable('No LP was solved.', notes);
    const errors = PARTS.map((part) => `${MEASURES[part]} ${formatNumber(this.largest[part], 2)}`);
    return passed(`${counted(solved, 'answer')} certified. At worst: ${errors.join(', ')}.`, notes);
  }
}
