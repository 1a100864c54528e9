import type { EventLog } from '../../../store/event-log.ts';
import type { RequestOf, ResponseOf, RouteName } from '../../protocol/index.ts';
import type { Stream } from '../http/stream.ts';
import type { RunController } from '../live/run-controller.ts';
import type { RunList } from '../live/run-list.ts';
import type { Workers } from '../live/workers.ts';
import type { LookAhead } from '../reading/look-ahead.ts';
import type { StateCache } from '../reading/state-cache.ts';

export interface Download {
  readonly name: string;
  readonly contents: string;
}

type Answer<Name extends RouteName> = ResponseOf<Name> extends string ? Download : ResponseOf<Name>;

/** `signal` is aborted if the page stops waiting for the answer. */
export type Handlers = {
  readonly [Name in RouteName]: (
    request: RequestOf<Name>,
    signal: AbortSignal,
  ) => Answer<Name> | Promise<Answer<Name>>;
};

export interface Services {
  readonly log: EventLog;
  readonly states: StateCache;
  readonly lookAhead: LookAhead;
  readonly runs: RunList;
  readonly stream: Stream;
  readonly workers: Workers;
  readonly controller: RunController;
}
