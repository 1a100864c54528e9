import type { Lp } from '../../model/lp/lp.ts';
import type { Hello } from './protocol.ts';

/** The far end of the protocol, however it is reached. */
export interface Client {
  /** False once it can answer no more. */
  readonly isOpen: boolean;
  /** Its next line, after the request if there is one. It rejects with why there will be none. */
  reply(request?: string): Promise<string>;
  /** What it has printed since this was last asked. */
  takeOutput(): string;
  /** Gives up on the reply in hand. Its output may then show where it had got to. */
  abandon(): Promise<void>;
  /** No request is expected. It is closed unless one comes soon. */
  rest(): void;
  /** Closes the channel. False if the client then had to be made to go. */
  close(): Promise<boolean>;
  /** The LP in a file that it has named. */
  readLp(path: string): Promise<Lp>;
  /** How to get a package that it lacks. */
  adviceOn(missing: string): string;
}

export interface Greeted {
  readonly client: Client;
  readonly hello: Hello;
}

/** A loop in another process. */
export interface ExternalModel {
  readonly kind: 'external';
  /** @internal The interpreter, for a loop in Python. */
  readonly python?: string;
  /** @internal */
  readonly hello: Hello;
  /** @internal A client that has made no pass. It is the caller's alone once it is taken. */
  readonly spare: (isTaken: boolean) => Promise<Greeted>;
}
