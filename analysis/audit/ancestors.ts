import type { BlobTable } from '../../store/blobs.ts';
import type { EventLog } from '../../store/event-log.ts';
import type { RunRow } from '../../store/runs.ts';
import type { Conclusion, Passage } from './auditor.ts';
import { Listing } from './listing.ts';
import { Walk } from './walk.ts';

/**
 * Checks the summary of each ancestor, which is of its whole history, past what the run shares. Each goes on
 * from where it parted from the one before, so every event is read once, however deep the branching.
 */
export function ancestorFault(
  log: EventLog,
  run: RunRow,
  blobs: BlobTable,
  notes: string[],
): Conclusion | undefined {
  const ancestors = log.runs.ancestry(run).slice(0, -1);
  const branchIndices = new Set(ancestors.map(({ branchIndex }) => branchIndex));
  // The passages at which a later ancestor may part, in the history of the one in hand, oldest first.
  const partings: Passage[] = [];
  let brokenAt: number | undefined;
  for (const ancestor of ancestors.slice(0, ancestors.findLastIndex(({ deleted }) => !deleted) + 1)) {
    const { name, branchIndex, deleted } = ancestor;
    while ((partings.at(-1)?.row.idx ?? -1) > branchIndex) partings.pop();
    if (brokenAt === undefined || brokenAt > branchIndex) {
      const [walk, listing] = [
        new Walk(log, ancestor, blobs, { after: partings.at(-1) }),
        new Listing(ancestor),
      ];
      for (const passage of walk.passages()) {
        listing.see(passage);
        if (branchIndices.has(passage.row.idx)) partings.push(passage);
      }
      brokenAt = (walk.brokenAt ?? Infinity) > ancestor.head ? undefined : walk.brokenAt;
      const fault = !deleted && brokenAt === undefined && listing.fault(log);
      if (fault) return fault;
    }
    if (deleted || brokenAt === undefined) continue;
    notes.push(
      `The ancestor "${name}" is damaged at its event ${brokenAt}, which this run does not ` +
        'share, so its own summary was not checked. Audit it too.',
    );
  }
  return undefined;
}
