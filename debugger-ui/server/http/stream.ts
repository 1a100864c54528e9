import type { ServerResponse } from 'node:http';
import type { EventLog } from '../../../store/event-log.ts';
import type { Run, StreamEvents } from '../../protocol/index.ts';
import { errorBodyOf, Refusal } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { RunList } from '../live/run-list.ts';
import { jsonText } from './json.ts';

const POLL_MS = 100;
/** A process that is killed writes nothing, so a running run is looked at this often whatever the revision. */
const ROLL_CALL_MS = 1000;
const KEEP_ALIVE_MS = 20_000;
/** A reader this far behind is dropped. A browser connects again, and gets the complete list. */
const MOST_UNSENT_BYTES = 16 << 20;

/** Tells each open page what has changed in the log, whichever process changed it. */
export class Stream {
  private readonly clients = new Set<ServerResponse>();
  private sent = new Map<string, Run>();
  private revision?: string;
  private fault?: string;
  private looked = 0;
  private spoke = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly log: EventLog,
    private readonly runs: RunList,
  ) {}

  /** `accept` is called only if there is room, and takes the connection over. */
  join(accept: () => ServerResponse): void {
    if (this.clients.size >= LIMITS.streams)
      throw new Refusal('busy', `${LIMITS.streams} pages are open on this debugger already. Close one.`);
    const client = accept();
    this.looked = -Infinity;
    this.look();
    // So that the next look tells this page too.
    this.fault = undefined;
    this.clients.add(client);
    client.on('close', () => this.clients.delete(client));
    client.write('retry: 1000\n\n');
    this.send('runs', { complete: true, changed: [...this.sent.values()], removed: [] }, [client]);
    this.pollIn(POLL_MS);
  }

  /** For a change that is not in the log. */
  refresh(): void {
    this.revision = undefined;
    if (this.clients.size > 0) this.pollIn(0);
  }

  send<Name extends keyof StreamEvents>(name: Name, data: StreamEvents[Name], to = [...this.clients]): void {
    if (to.length > 0) this.write(`event: ${name}\ndata: ${jsonText(data)}\n\n`, to);
  }

  close(): void {
    clearTimeout(this.timer);
    for (const client of this.clients) client.end();
    this.clients.clear();
  }

  private write(text: string, to: readonly ServerResponse[]): void {
    this.spoke = performance.now();
    for (const client of to) {
      if (client.writableLength > MOST_UNSENT_BYTES) client.destroy();
      else client.write(text);
    }
  }

  private pollIn(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.clients.size === 0) return;
      const began = performance.now();
      this.look();
      if (began - this.spoke > KEEP_ALIVE_MS) this.write(':\n\n', [...this.clients]);
      // With very many runs, listing them must not take the time that requests need.
      this.pollIn(Math.max(POLL_MS, 5 * (performance.now() - began)));
    }, ms);
  }

  private look(): void {
    try {
      const revision = this.log.revision();
      const rollCall =
        performance.now() - this.looked > ROLL_CALL_MS && [...this.sent.values()].some(isRunning);
      if (revision === this.revision && !rollCall) return;
      const now = new Map(this.runs.all().map((run) => [run.run, run]));
      const changed = [...now.values()].filter((run) => this.sent.get(run.run) !== run);
      const removed = [...this.sent.keys()].filter((name) => !now.has(name));
      [this.sent, this.revision, this.looked, this.fault] = [now, revision, performance.now(), undefined];
      // A writer that was killed has left its last commits in the write-ahead file.
      if (changed.some(({ status }) => status === 'interrupted')) this.log.db.checkpoint();
      if (changed.length + removed.length > 0) this.send('runs', { complete: false, changed, removed });
    } catch (error) {
      const problem = errorBodyOf(error);
      if (problem.error !== this.fault) this.send('problem', problem);
      this.fault = problem.error;
    }
  }
}

const isRunning = ({ status }: Run): boolean => status === 'running';
