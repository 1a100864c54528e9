import { spawn } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../model/errors.ts';
import type { Lp } from '../../model/lp/lp.ts';
import { timerMs } from '../watchdog.ts';
import type { Attempt, Request, Vertex } from './back-end.ts';
import { basisFile, problemFile, readSolutionFile } from './glpsol-files.ts';
import type { Solver } from './solver.ts';
import { solverFrom } from './solver-from.ts';

const OUTPUT_KEPT = 20_000;
const LONGEST_LIMIT = 1e6;
const OVERRUN_SECONDS = 0.7;

interface Exit {
  readonly code: number | null;
  /** The end of what it printed. */
  readonly output: string;
  readonly timedOut: boolean;
}

function execute(parameters: readonly string[], seconds: number, folder?: string): Promise<Exit> {
  return new Promise((resolve, reject) => {
    // In a process group of its own, Ctrl-C pauses the run instead of failing the solve.
    const child = spawn('glpsol', parameters, {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
    });
    const kill = (): boolean => child.kill('SIGKILL');
    const limit = timerMs(seconds);
    const timer = limit && setTimeout(kill, limit);
    process.once('exit', kill);
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output = (output + chunk).slice(-OUTPUT_KEPT);
      });
    }
    child.on('error', reject);
    child.on('close', (code) => {
      clearTimeout(timer);
      process.off('exit', kill);
      resolve({ code, output, timedOut: child.killed });
    });
  });
}

async function solveIn(folder: string, lp: Lp, { basis, deadline }: Request): Promise<Attempt<Vertex>> {
  await writeFile(join(folder, 'matrix.mps'), problemFile(lp));
  // Its LP presolver does not say whether an LP with no optimum is infeasible or unbounded.
  const parameters = ['--freemps', 'matrix.mps', `--${lp.sense}`, '--nopresol', '--write', 'solution'];
  // Its integer presolver can loop for ever, or abort, on columns with no bounds.
  if (lp.integer.includes(1)) parameters.push('--nointopt');
  let seconds = (deadline - performance.now()) / 1000;
  // Killed, it would take its best point with it. Its own limit is in whole seconds.
  if (lp.integer.includes(1) && seconds >= 0.5 && seconds < LONGEST_LIMIT) {
    parameters.push('--tmlim', String(Math.round(seconds)));
    seconds += OVERRUN_SECONDS;
  }
  if (basis) {
    await writeFile(join(folder, 'basis'), basisFile(lp, basis));
    parameters.push('--ini', 'basis');
  }
  const { code, output, timedOut } = await execute(parameters, seconds, folder);
  if (timedOut) return { status: 'time-limit', pivots: 0 };
  const pivots = Number([...output.matchAll(/^[ *+#]\s*(\d+): (?:obj|mip) =/gm)].at(-1)?.[1] ?? 0);
  const lastWords = output.trim().split('\n').slice(-2).join(' ');
  if (code !== 0) throw new Error(lastWords || 'it was stopped.');
  const solution = readSolutionFile(lp, await readFile(join(folder, 'solution'), 'utf8'));
  if (solution) return { ...solution, pivots };
  if (/TIME LIMIT EXCEEDED/.test(output)) return { status: 'time-limit', pivots };
  // With no optimum for the relaxation, the integer search never starts and leaves no status.
  if (/NO (PRIMAL )?FEASIBLE SOLUTION/.test(output)) return { status: 'infeasible', pivots };
  if (/UNBOUNDED|NO DUAL FEASIBLE/.test(output)) return { status: 'no-optimum', pivots };
  return { status: 'failed', message: 'glpsol stopped with no solution. Try --solver highs.', pivots };
}

async function solve(lp: Lp, request: Request): Promise<Attempt<Vertex>> {
  const folder = await mkdtemp(join(tmpdir(), 'relinear-glpsol-'));
  try {
    return await solveIn(folder, lp, request);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** GLPK's stand-alone program, fed through files as the paper fed APEX. */
export async function loadGlpsol(): Promise<Solver> {
  const banner = await execute(['--version'], 10).catch(() => undefined);
  const version = banner?.output.match(/GLPK.*?(\d+\.\d+)/)?.[1];
  if (!version) {
    throw new InputError(
      'The solver "glpsol" needs the program of that name on the PATH. Install it with "apt install glpk-utils" or "brew install glpk", or use --solver highs.',
    );
  }
  return solverFrom({
    name: 'glpsol',
    version,
    revision: 2,
    hasBasis: true,
    simplex: solve,
    branchAndBound: solve,
  });
}
