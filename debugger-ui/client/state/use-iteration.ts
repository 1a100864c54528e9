import type { At, Moment } from '../../protocol/index.ts';
import { useScene } from './scene.ts';
import { momentAt } from './travel.ts';
import { type Reply, useRequest } from './use-request.ts';

export interface WholeIteration {
  readonly place: At & { readonly iteration: number };
  /** Changes while the run is still inside this iteration, and so adding to it. */
  readonly version: number;
}

/** The timeline's iteration as it stood at its end, whichever of its events the timeline is at. */
export function useIteration(): WholeIteration & Reply<Moment> {
  const { run, place: here, moment } = useScene();
  const place = { run: run.run, iteration: here.iteration ?? moment.iteration };
  const version = place.iteration < run.lastIteration ? -1 : run.lastEvent;
  return { place, version, ...useRequest(() => momentAt(run, place), [place, version]) };
}
