import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { At, Comparison, Diagnosis, Moment, Run } from '../../protocol/index.ts';
import type { Address } from './address.ts';
import type { Reply } from './use-request.ts';

/** What every part of the workspace is looking at. */
export interface Scene {
  readonly address: Address;
  readonly run: Run;
  /** The run and those that it is compared with, oldest first. A run's position gives it its colour. */
  readonly shown: readonly Run[];
  /** Where the address points. `moment` catches up with it. */
  readonly place: At;
  readonly moment: Moment;
  readonly diagnosis: Reply<Diagnosis>;
  readonly comparison: Reply<Comparison>;
  readonly pins: readonly string[];
}

export const SceneContext = createContext<Scene>(undefined as never);

export const useScene = (): Scene => useContext(SceneContext);
