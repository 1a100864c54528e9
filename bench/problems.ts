import { writeFileSync } from 'node:fs';
import { runProcess, scratchFile, sharedFile } from './measure.ts';

export function refinery(periods: number): string {
  const file = scratchFile('nl');
  const { stdout } = runProcess(process.execPath, [
    sharedFile('tools', 'make-refinery.mjs'),
    String(periods),
  ]);
  writeFileSync(file, stdout);
  return file;
}

export const economyTable = (): string => sharedFile('data', 'io', 'abs-io-2022-detailed.csv');

/** The options that make the blend take this many iterations, of seven events each. */
export const creeping = (iterations: number): { rule: string; maxIterations: number } => ({
  rule: `fixed-step:step=${800 / (iterations - 1)}`,
  maxIterations: 2 * iterations,
});

export interface IpoptResult {
  readonly status: 'solved' | 'failed';
  readonly objective: number;
  readonly violation: number;
  /** Of the solve alone. */
  readonly ms: number;
  readonly processMs: number;
}

export function ipopt(file: string): IpoptResult {
  const { ms, stdout } = runProcess(sharedFile('tools', 'ipopt-nl'), ['solve', file]);
  return { ...JSON.parse(stdout.trim().split('\n').at(-1) as string), processMs: ms };
}
