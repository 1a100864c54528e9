import type { VariableKind } from '../../protocol/index.ts';
import { KIND_NAMES, splitKey } from '../format.ts';

interface Description {
  readonly name: string;
  readonly note: string;
  readonly log: boolean;
  /** The name that `why` knows it by. */
  readonly why?: string;
}

export function describeKey(key: string): Description {
  const [kind, name] = splitKey(key);
  if (key === 'objective') return { name: 'Objective', note: '', log: false, why: key };
  if (key === 'distance') return { name: 'Worst criterion', note: 'distance', log: true };
  if (kind === 'criterion') return { name, note: 'distance', log: true, why: `criterion.${name}` };
  if (kind === 'dual') return { name, note: 'dual', log: false, why: `row.${name}` };
  if (kind === 'column') return { name, note: 'LP column', log: false, why: `column.${name}` };
  if (!Object.hasOwn(KIND_NAMES, kind)) return { name: key, note: '', log: false };
  const note = KIND_NAMES[kind as VariableKind].replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  return { name, note, log: false, why: `${kind}.${name}` };
}
