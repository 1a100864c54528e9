import { type Certificate, certify, primalResidual, type Residual } from '../../model/lp/certificate.ts';
import { type Lp, type LpOptimum, objectiveAt } from '../../model/lp/lp.ts';
import { counted, formatNumber } from '../../model/numbers.ts';
import { agrees } from './answer.ts';
import {
  type Auditor,
  type Conclusion,
  failed,
  mismatchAt,
  notApplicable,
  type Passage,
  passed,
} from './auditor.ts';
import { valueText } from './difference.ts';
import { allowanceFor, CERTIFIED, certifyLoosely } from './lp-standard.ts';

const MEASURES = { primal: 'primal infeasibility', dual: 'dual infeasibility', gap: 'duality gap' } as const;
const PARTS = ['primal', 'dual', 'gap'] as const;

/** Answers of one standard, with the largest error of each kind among them. */
class Tally {
  count = 0;
  first?: number;
  private readonly largest = { primal: 0, dual: 0, gap: 0 };

  add(certificate: Certificate, event: number): void {
    this.count++;
    this.first ??= event;
    for (const part of PARTS) this.largest[part] = Math.max(this.largest[part], certificate[part].error);
  }

  get worst(): string {
    const errors = PARTS.map((part) => `${MEASURES[part]} ${formatNumber(this.largest[part], 2)}`);
    return `At worst: ${errors.join(', ')}.`;
  }
}

function excess(
  passage: Passage,
  part: keyof typeof MEASURES,
  { error, worst }: Residual,
  allowance: number,
) {
  return mismatchAt(passage, {
    field: MEASURES[part] + (worst ? ` at the ${worst.kind} ${worst.name}` : ''),
    expected: `at most ${formatNumber(allowance)}`,
    found: formatNumber(error, 3),
  });
}

function refusal(passage: Passage, certificate: Certificate, allowance: number): Conclusion {
  const part = PARTS.find((name) => certificate[name].error > allowance) ?? 'primal';
  const mismatch = excess(passage, part, certificate[part], allowance);
  const message = `The answer to the LP of iteration ${passage.event.iteration} is not an optimum.`;
  return failed(`${message} ${certificate.fault}`, mismatch);
}

/** A search that met a limit claims a feasible point. If it had time for duals, they are those of its whole numbers. */
function keptPointFault(passage: Passage, point: LpOptimum): Conclusion | undefined {
  const lp = passage.state.matrix as Lp;
  const subject = `The best point kept from the LP of iteration ${passage.event.iteration}`;
  const fits = point.values.length === lp.columnNames.length;
  const primal = fits ? primalResidual(lp, point.values) : { error: Infinity };
  if (primal.error > CERTIFIED)
    return failed(`${subject} is not feasible.`, excess(passage, 'primal', primal, CERTIFIED));
  const objective = objectiveAt(lp, point.values);
  if (!agrees(objective, point.objective)) {
    const [expected, found] = [objective, point.objective].map(valueText);
    return failed(
      `${subject} has another objective.`,
      mismatchAt(passage, { field: 'objective', expected, found }),
    );
  }
  if (point.duals.every(Number.isNaN)) return undefined;
  const certificate = certify(lp, point, CERTIFIED);
  const loose = certificate.ok ? certificate : certifyLoosely(lp, point, CERTIFIED);
  return loose.ok ? undefined : refusal(passage, loose, CERTIFIED);
}

/** Proves each LP's answer optimal from its values and duals, with no solver and no model. */
export class LpAuditor implements Auditor {
  private readonly certified = new Tally();
  private readonly inexact = new Tally();
  private readonly count = { integer: 0, unsolved: 0, wrong: 0 };
  private allowance = CERTIFIED;
  private fault?: Conclusion;

  see(passage: Passage): void {
    const { event, state, row } = passage;
    if (event.type === 'lp.unsolved') this.count.unsolved++;
    if (event.type === 'lp.unsolved' && event.incumbent)
      this.fault ??= keptPointFault(passage, event.incumbent.point);
    if (event.type !== 'lp.solved') return;
    const lp = state.matrix as Lp;
    if (lp.integer.includes(1)) this.count.integer++;
    this.allowance = allowanceFor(state.model);
    const certificate = certify(lp, event.optimum, CERTIFIED);
    const loose = certificate.ok ? certificate : certifyLoosely(lp, event.optimum, this.allowance);
    if (loose.ok) (certificate.ok ? this.certified : this.inexact).add(certificate, row.idx);
    else {
      this.count.wrong++;
      this.fault ??= refusal(passage, loose, this.allowance);
    }
  }

  conclude(): Conclusion {
    const { certified, inexact } = this;
    const { integer, unsolved, wrong } = this.count;
    const solved = certified.count + inexact.count + wrong;
    const notes = [
      wrong > 1 && `${wrong} of the ${solved} answers fail this check.`,
      inexact.count > 0 &&
        `Not certified: ${counted(inexact.count, 'answer')}, first at event ${inexact.first}, optimal only if the LP's ` +
          `numbers move by up to a relative ${formatNumber(this.allowance)}. ${inexact.worst}`,
      integer > 0 &&
        `${counted(integer, 'LP')} had integer columns. Arithmetic proves such an answer feasible, whole and ` +
          'the best with those columns as they are, but not that no other whole numbers do better. A cross-check tests that.',
      unsolved > 0 &&
        `${counted(unsolved, 'LP')} had no optimum. The log holds no proof of that for arithmetic to check. ` +
          'A cross-check tests it.',
    ].filter((note) => note !== false);
    if (this.fault) return { ...this.fault, notes };
    if (solved === 0) return notApplicable('No LP was solved.', notes);
    const share = inexact.count > 0 ? `${certified.count} of ` : '';
    const message = `${share}${counted(solved, 'answer')} certified.`;
    return passed(certified.count > 0 ? `${message} ${certified.worst}` : message, notes);
  }
}
