import { isAwaitingChild } from '../machine/external/child.ts';
import { remark } from './output.ts';

const FIRST_REMARK_SECONDS = 15;
const LATER_BY = 4;

/** A pass may rightly take hours, so one that has hung cannot be stopped unasked. But it can be pointed out. */
export class SilenceWatch {
  private since = performance.now();
  private due = FIRST_REMARK_SECONDS;
  private iteration?: number;
  private readonly timer = setInterval(() => this.look(), 1000).unref();

  heard(iteration: number): void {
    [this.since, this.iteration] = [performance.now(), iteration];
  }

  stop(): void {
    clearInterval(this.timer);
  }

  /** The wait for a remark grows and is never reset, so a loop that is always slow is soon left in peace. */
  private look(): void {
    if (!isAwaitingChild()) this.since = performance.now();
    if (performance.now() - this.since < 1000 * this.due) return;
    const what = this.iteration === undefined ? 'The script' : `The pass of iteration ${this.iteration}`;
    remark(`${what} has been running for ${this.due} s. If it has hung, press Ctrl-C, or set --time-limit.`);
    this.due *= LATER_BY;
  }
}
