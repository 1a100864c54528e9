import instantiate, { type Highs, type Model, type ModelData } from 'highs';
import { certify } from '../../model/lp/certificate.ts';
import { type Lp, objectiveAt } from '../../model/lp/lp.ts';
import { after, type Eventually, isPending } from '../eventually.ts';
import type { Attempt, Request, Unsolved, Vertex } from './back-end.ts';
import type { Solver } from './solver.ts';
import { solverFrom } from './solver-from.ts';

const DEFAULT_TOLERANCE = 1e-7;
const TIGHTEST_TOLERANCE = 1e-10;

const [CHOOSE, DEVEX] = [-1, 1];
const NO_LIMIT = 2 ** 31 - 1;
const FEASIBLE = 2;
const MANY_ROWS = 200;

type Options = Readonly<Record<string, string | number>>;

const FIXED_OPTIONS = {
  output_flag: false,
  // By default HiGHS drops entries under 1e-9, refuses those over 1e15, and stops 0.01% short on integers.
  small_matrix_value: 1e-12,
  large_matrix_value: 1e30,
  infinite_cost: 1e30,
  mip_rel_gap: 1e-9,
  mip_abs_gap: 1e-9,
};

function modelData(highs: Highs, lp: Lp): ModelData {
  const [numCols, numRows] = [lp.columnNames.length, lp.rowNames.length];
  const { minimize, maximize } = highs.constants.objectiveSense;
  return {
    numCols,
    numRows,
    sense: lp.sense === 'min' ? minimize : maximize,
    colCost: lp.cost,
    colLower: lp.columnLower,
    colUpper: lp.columnUpper,
    rowLower: lp.rowLower,
    rowUpper: lp.rowUpper,
    matrix: {
      format: 'csc',
      numCols,
      numRows,
      starts: lp.starts,
      indices: lp.entryRows,
      values: lp.entryValues,
    },
    integrality: lp.integer.includes(1) ? Int32Array.from(lp.integer) : undefined,
  };
}

/** Rounded up to a tenth of a second, so that it seldom has to be set again. */
function secondsUntil(deadline: number): number {
  return Math.min(Math.ceil(Math.max(0, deadline - performance.now()) / 100) / 10, 1e9);
}

function unsolved(highs: Highs, code: number): Unsolved {
  const codes = highs.constants.modelStatus;
  if (code === codes.timeLimit) return { status: 'time-limit' };
  if (code === codes.unboundedOrInfeasible) return { status: 'no-optimum' };
  if (code === codes.infeasible) return { status: 'infeasible' };
  if (code === codes.unbounded) return { status: 'unbounded' };
  const name = Object.entries(codes).find(([, known]) => known === code)?.[0] ?? code;
  return { status: 'failed', message: `highs gave up with the status "${name}". Scaling the LP may help.` };
}

/** One HiGHS model, loaded afresh for each LP so that no solve depends on the one before. */
class Workspace {
  /** Stays set after a solve that threw or was cut short, which may have left the heap in any state. */
  damaged = false;
  private readonly model: Model;
  private options: Options = {};

  constructor(readonly highs: Highs) {
    this.model = highs.createModel();
    this.model.options.set(FIXED_OPTIONS);
  }

  solve(lp: Lp, request: Request): Attempt<Vertex> {
    this.damaged = true;
    const attempt = this.runAndConfirm(lp, request);
    this.damaged = false;
    return attempt;
  }

  /** Only those that change, since on a small LP setting them all takes a fifth as long as the solve. */
  private setOptions(options: Options): void {
    for (const name in options) {
      if (options[name] !== this.options[name]) this.model.options.set({ [name]: options[name] });
    }
    this.options = options;
  }

  private runAndConfirm(lp: Lp, request: Request): Attempt<Vertex> {
    const first = this.run(lp, request, !request.basis);
    if (request.basis || first.status === 'optimal' || first.status === 'time-limit') return first;
    // Presolve assumes that there is an optimum, and so can take an unbounded LP for an infeasible one.
    if (lp.integer.includes(1) && first.status !== 'failed') return { ...first, status: 'no-optimum' };
    const second = this.run(lp, request, false);
    return { ...(second.status === 'failed' ? first : second), pivots: first.pivots + second.pivots };
  }

  private run(
    lp: Lp,
    { basis, deadline, tolerance, mostPivots }: Request,
    presolve: boolean,
  ): Attempt<Vertex> {
    const { highs, model } = this;
    const feasibility = Math.max(tolerance ?? DEFAULT_TOLERANCE, TIGHTEST_TOLERANCE);
    model.passModel(modelData(highs, lp));
    this.setOptions({
      presolve: presolve ? 'choose' : 'off',
      // From a basis, steepest edge would first spend a solve on each row's weight.
      simplex_dual_edge_weight_strategy: basis && basis.rows.length > MANY_ROWS ? DEVEX : CHOOSE,
      primal_feasibility_tolerance: feasibility,
      dual_feasibility_tolerance: feasibility,
      simplex_iteration_limit: mostPivots ?? NO_LIMIT,
      time_limit: secondsUntil(deadline),
    });
    if (basis)
      model.setBasis({ colStatus: new Int32Array(basis.columns), rowStatus: new Int32Array(basis.rows) });
    // The time limit counts every run of a model together.
    model.zeroAllClocks();
    // The package's other view of a model, which returns a status where `model.run` would throw.
    model.raw.run();
    const code = model.getModelStatus();
    const pivots = Math.max(0, Number(model.raw.getInfoValue('simplex_iteration_count').value ?? 0));
    const { optimal, unknown, timeLimit } = highs.constants.modelStatus;
    if (code === timeLimit && model.raw.getInfoValue('primal_solution_status').value === FEASIBLE)
      return { status: 'time-limit', pivots, values: model.getSolution().colValue };
    if (code !== optimal && code !== unknown) return { ...unsolved(highs, code), pivots };
    const { colValue: values, rowDual: duals } = model.getSolution();
    // HiGHS disowns a true optimum when large terms cancel to an objective near zero.
    if (
      code === unknown &&
      (lp.integer.includes(1) || !certify(lp, { objective: objectiveAt(lp, values), values, duals }).ok)
    )
      return { ...unsolved(highs, code), pivots };
    if (lp.integer.includes(1)) return { status: 'optimal', pivots, values, duals };
    const { colStatus, rowStatus } = model.getBasis();
    const found = { columns: new Uint8Array(colStatus), rows: new Uint8Array(rowStatus) };
    return { status: 'optimal', pivots, values, duals, basis: found };
  }
}

async function openWorkspace(): Promise<Workspace> {
  const silence = (): void => {};
  return new Workspace(await instantiate({ print: silence, printErr: silence }));
}

export async function loadHighs(): Promise<Solver> {
  let current: Eventually<Workspace> = await openWorkspace();
  const { major, minor, patch } = current.highs.version;
  const solve = (lp: Lp, request: Request): Eventually<Attempt<Vertex>> => {
    if (!isPending(current) && !current.damaged) return current.solve(lp, request);
    if (!isPending(current)) current = openWorkspace();
    return after(current, (workspace) => {
      current = workspace;
      return solve(lp, request);
    });
  };
  const version = `${major}.${minor}.${patch}`;
  return solverFrom({
    name: 'highs',
    version,
    revision: 2,
    hasBasis: true,
    simplex: solve,
    branchAndBound: solve,
  });
}
