import type { RunEvent, StepName } from '../../machine/events.ts';
import type { VariableKind } from '../../machine/state.ts';

export type Command = { readonly name: string } & (
  | { readonly does: 'step'; readonly step: StepName; readonly event: RunEvent['type'] }
  | { readonly does: 'print'; readonly kind: VariableKind }
  | { readonly does: 'title' | 'goTo' | 'report' | 'end' }
);

/** The commands of the paper's Appendix E. */
export const COMMANDS: readonly Command[] = [
  { name: 'TITLE', does: 'title' },
  { name: 'READ FIXED DATA', does: 'step', step: 'load', event: 'data.loaded' },
  { name: 'PRINT FIXED DATA', does: 'print', kind: 'data' },
  { name: 'INIT ITERATIVE VARIABLES', does: 'step', step: 'initialise', event: 'variables.initialised' },
  { name: 'PRINT ITERATIVE VARIABLES', does: 'print', kind: 'iterative' },
  { name: 'CALC RE-ESTIMATED VARIABLES', does: 'step', step: 'reestimate', event: 'variables.reestimated' },
  { name: 'PRINT RE-ESTIMATED VARIABLES', does: 'print', kind: 'reestimated' },
  { name: 'GENERATE LP MATRIX', does: 'step', step: 'generate', event: 'lp.generated' },
  { name: 'SOLVE LP', does: 'step', step: 'solve', event: 'lp.solved' },
  { name: 'READ LP SOLUTION', does: 'step', step: 'read', event: 'solution.read' },
  { name: 'PRINT LP VARIABLES', does: 'print', kind: 'lp' },
  { name: 'CALC POST-LP VARIABLES', does: 'step', step: 'postLp', event: 'postLp.calculated' },
  { name: 'PRINT POST-LP VARIABLES', does: 'print', kind: 'postLp' },
  { name: 'TEST FOR FINAL SOLUTION', does: 'step', step: 'test', event: 'solution.tested' },
  { name: 'ADJUST ITERATIVE VARIABLES', does: 'step', step: 'adjust', event: 'variables.adjusted' },
  { name: 'GO TO', does: 'goTo' },
  { name: 'CALC SOLUTION VARIABLES', does: 'step', step: 'finalise', event: 'solution.finalised' },
  { name: 'PRINT SOLUTION VARIABLES', does: 'print', kind: 'final' },
  { name: 'PRINT FINAL SOLUTION', does: 'report' },
  { name: 'END', does: 'end' },
];

const SIGNIFICANT = 10;

/** The command that `text` starts with. As in the paper, only the first ten characters count. */
export function commandAt(text: string): Command | undefined {
  const spelt = `${text.toUpperCase().replace(/^GOTO /, 'GO TO ')} `;
  return COMMANDS.find(({ name }) => spelt.startsWith(`${name} `.slice(0, SIGNIFICANT)));
}

export const takesLpStep = (command: Command | undefined): boolean =>
  ['generate', 'solve', 'read'].some((step) => takesStep(command, step));

export function takesStep(command: Command | undefined, step: string): boolean {
  return command?.does === 'step' && command.step === step;
}
