import type { Breakpoint, Control, Run } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { adjust, LATEST } from './address.ts';
import { complaint } from './runs.ts';

export const canGoOn = ({ status }: Run): boolean => status === 'paused' || status === 'interrupted';
export const isDriven = ({ status, live }: Run): boolean => status === 'running' && live?.driving === true;

export async function orComplain(request: Promise<unknown>): Promise<void> {
  complaint.set(undefined);
  await request.catch((error) => complaint.set(error));
}

export function control(run: Run, action: Control['action']): Promise<void> {
  adjust(LATEST);
  return orComplain(api('POST /api/control', { run: run.run, action }));
}

export const breakpointsOf = (run: Run): readonly Breakpoint[] => run.live?.breakpoints ?? [];

export function breakpointText(breakpoint: Breakpoint): string {
  if (breakpoint.kind === 'step') return `before ${breakpoint.step}`;
  return breakpoint.kind === 'iteration'
    ? `at iteration ${breakpoint.iteration}`
    : `when ${breakpoint.condition}`;
}

export const hasBreakpoint = (run: Run, breakpoint: Breakpoint): boolean =>
  breakpointsOf(run).map(breakpointText).includes(breakpointText(breakpoint));

export function setBreakpoint(run: Run, breakpoint: Breakpoint, wanted: boolean): Promise<Run> {
  const others = breakpointsOf(run).filter((other) => breakpointText(other) !== breakpointText(breakpoint));
  return api('POST /api/breakpoints', {
    run: run.run,
    breakpoints: wanted ? [...others, breakpoint] : others,
  });
}
