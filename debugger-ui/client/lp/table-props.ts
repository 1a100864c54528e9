import type { WholeIteration } from '../state/use-iteration.ts';
import type { Subject } from './terms-dialog.tsx';

export interface LpTableProps extends WholeIteration {
  readonly search: string;
  readonly binding: boolean;
  readonly onOpen: (subject: Subject) => void;
}
