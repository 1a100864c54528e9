import type { Finding } from '../../protocol/index.ts';
import { atIteration, go } from '../state/address.ts';
import type { Scene } from '../state/scene.ts';

const PLOTTED = 2;

/** A fault in one LP shows in that LP's rows and columns, and any other in the plots. */
export function showEvidence(scene: Scene, finding: Finding): void {
  const { from, to, rows, columns } = finding.evidence;
  if (from < to || rows.length + columns.length === 0) showFinding(scene, finding);
  else
    go({ ...atIteration(to), view: 'lp', ...(rows.length > 0 ? { row: rows[0] } : { column: columns[0] }) });
}

/** Goes to where the trouble began, with the variables that show it plotted. */
export function showFinding({ run, pins }: Scene, { iteration, evidence }: Finding): void {
  const margin = Math.max(2, Math.ceil((evidence.to - evidence.from) / 4));
  const isSmallPart = run.lastIteration > 10 * (evidence.to - evidence.from + 2 * margin);
  go({
    ...atIteration(iteration),
    view: 'findings',
    why: undefined,
    whyAt: undefined,
    pin: evidence.series.length > 0 ? evidence.series.slice(0, PLOTTED) : pins,
    from: isSmallPart ? Math.max(0, Math.min(iteration, evidence.from) - margin) : undefined,
    to: isSmallPart ? evidence.to + margin : undefined,
  });
}
