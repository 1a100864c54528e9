import { SOLVE_SECONDS } from '../../machine/decide.ts';
import { kindOf } from '../../machine/kinds.ts';
import { loadSolver, SOLVER_NAMES } from '../../machine/solvers/catalogue.ts';
import type { Solver } from '../../machine/solvers/solver.ts';
import { InputError } from '../../model/errors.ts';
import type { Basis, Lp } from '../../model/lp/lp.ts';
import { isWellScaled } from '../../model/lp/units.ts';
import { counted, formatNumber } from '../../model/numbers.ts';
import {
  type Auditor,
  type Conclusion,
  failed,
  mismatchAt,
  notApplicable,
  notMade,
  type Passage,
  passed,
} from './auditor.ts';
import { allowanceFor } from './lp-standard.ts';
import { opinionOf, WITNESS_TOLERANCE } from './second-opinion.ts';

/** Every back end that is installed, those that can start from a basis first, since they are the sturdier. */
async function installedSolvers(): Promise<Solver[]> {
  const loads = await Promise.allSettled(SOLVER_NAMES.map(loadSolver));
  const solvers = loads.flatMap((load) => (load.status === 'fulfilled' ? load.value : []));
  return solvers.sort((a, b) => Number(b.hasBasis) - Number(a.hasBasis));
}

function fittingBasis({ columnNames, rowNames }: Lp, basis?: Basis): Basis | undefined {
  return basis?.columns.length === columnNames.length && basis.rows.length === rowNames.length
    ? basis
    : undefined;
}

/** Solves each LP again with a back end other than the one that the log names. */
export class CrossChecker implements Auditor {
  private readonly agreed = new Map<string, number>();
  private largestGap = 0;
  private undecided = 0;
  private unclaimed = 0;
  private firstDoubt?: string;
  private fault?: Conclusion;

  private constructor(private readonly solvers: readonly Solver[]) {}

  static async with(choice: true | string): Promise<CrossChecker> {
    if (choice !== true && typeof choice !== 'string')
      throw new InputError('The option "crossCheck" must be true, false or the name of a solver.');
    return new CrossChecker(choice === true ? await installedSolvers() : [await loadSolver(choice)]);
  }

  async see(passage: Passage): Promise<void> {
    const { event, state, row } = passage;
    if (this.fault || (event.type !== 'lp.solved' && event.type !== 'lp.unsolved')) return;
    if (event.type === 'lp.unsolved' && (event.status === 'failed' || event.status === 'time-limit')) {
      this.unclaimed++;
      return;
    }
    const lp = state.matrix as Lp;
    const doubts: string[] = [];
    const others = this.solvers.filter(({ name }) => name !== state.settings.solver);
    // A solver that loses its way on a badly scaled LP can often still test the vertex that it is shown.
    const logged = event.type === 'lp.solved' ? fittingBasis(lp, event.optimum.basis) : undefined;
    const tries: { solver: Solver; basis?: Basis }[] = others.flatMap((solver) =>
      logged && solver.hasBasis ? [{ solver }, { solver, basis: logged }] : [{ solver }],
    );
    // With no tolerance named, a solver finds units of its own for a model's badly scaled LP.
    const tolerance = kindOf(state.model).linearisation || isWellScaled(lp) ? WITNESS_TOLERANCE : undefined;
    for (const { solver, basis } of tries) {
      const outcome = await solver.solve(lp, { basis, seconds: SOLVE_SECONDS, tolerance });
      const opinion = opinionOf(lp, event, outcome, allowanceFor(state.model));
      const who = basis ? `${solver.name}, started from the logged basis,` : solver.name;
      if ('doubt' in opinion) {
        if (!basis) doubts.push(`${who} ${opinion.doubt}`);
        continue;
      }
      if ('refutes' in opinion) {
        const message = `${who} gives another answer to the LP of iteration ${event.iteration}.`;
        this.fault = failed(message, mismatchAt(passage, opinion.refutes));
      } else {
        this.agreed.set(who, (this.agreed.get(who) ?? 0) + 1);
        this.largestGap = Math.max(this.largestGap, opinion.agrees);
      }
      return;
    }
    this.undecided++;
    const reasons = doubts.join('; ') || `${state.settings.solver} is the solver that the run used`;
    this.firstDoubt ??= `at event ${row.idx}, ${reasons}`;
  }

  conclude(): Conclusion {
    if (this.fault) return this.fault;
    const notes =
      this.unclaimed > 0
        ? [`The run's solver gave up on ${counted(this.unclaimed, 'LP')}, so there was no answer to compare.`]
        : [];
    const agreement = [...this.agreed]
      .map(([name, count]) => `${name} agrees on ${counted(count, 'LP')}`)
      .join(', and ');
    if (this.undecided > 0) {
      const message = `No other solver confirmed or refuted ${counted(this.undecided, 'LP')}: ${this.firstDoubt}.`;
      return notMade(message, agreement ? [`${agreement}.`, ...notes] : notes);
    }
    if (!agreement) return notApplicable('No LP was solved.', notes);
    const gap =
      this.largestGap === 0
        ? 'are equal'
        : `differ by at most a relative ${formatNumber(this.largestGap, 2)}`;
    return passed(`${agreement}. The objectives ${gap}.`, notes);
  }
}
