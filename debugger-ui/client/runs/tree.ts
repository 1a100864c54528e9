import type { Run } from '../../protocol/index.ts';

export interface TreeRow {
  readonly run: Run;
  readonly depth: number;
}

/** Each run above its branches. The newest tree comes first, and branches in the order that they were made. */
export function treeOf(runs: ReadonlyMap<string, Run> = new Map()): TreeRow[] {
  const branches = new Map<string, Run[]>();
  const roots = new Map<string, Run[]>();
  const file = (under: Map<string, Run[]>, key: string, run: Run) =>
    under.set(key, [...(under.get(key) ?? []), run]);
  for (const run of runs.values()) {
    if (run.parent !== null && runs.has(run.parent)) file(branches, run.parent, run);
    else file(roots, run.group === null ? `run ${run.run}` : `group ${run.group}`, run);
  }
  const below = (run: Run, depth: number): TreeRow[] => [
    { run, depth },
    ...(branches.get(run.run) ?? []).flatMap((branch) => below(branch, depth + 1)),
  ];
  return [...roots.values()]
    .reverse()
    .flatMap((roots) => roots.flatMap((root) => below(root, root.group === null ? 0 : 1)));
}
