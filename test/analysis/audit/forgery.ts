import { defineModel, near, openLog } from 'relinear';
import { evolve } from '../../../machine/evolve.ts';
import { History } from '../../../machine/history.ts';
import { Recorder } from '../../../machine/recorder.ts';

const MILLS = Array.from({ length: 30 }, (_, j) => `mill${j}`);

/** Wide enough to keep its vectors as blobs, and slow enough to pass a snapshot. */
export const mills = defineModel({
  data: { demand: 100 },
  initial: () => ({ load: 10 }),
  generate: ({ iterative }, lp) => {
    for (const [j, name] of MILLS.entries()) lp.column(name, { cost: 1 + j, upper: 7 });
    lp.row('need', Object.fromEntries(MILLS.map((name) => [name, 1])), { atLeast: iterative.load });
  },
  read: (solution) => ({ made: MILLS.map((name) => solution.column(name).value) }),
  postLp: ({ data, lp }) => ({ wanted: data.demand - lp.made.reduce((sum, each) => sum + each) / 4 }),
  test: ({ iterative, postLp }) => ({ load: near(iterative.load, postLp.wanted, { tolerance: 1e-3 }) }),
  targets: ({ postLp }) => ({ load: postLp.wanted }),
  final: ({ iterative }) => ({ bill: 3 * iterative.load }),
  rule: 'damped:factor=0.5',
});

export const eventsOf = (log, run) => Array.from(History.of(log, run).events(), ({ event }) => event);

export const outcomesOf = ({ checks }) =>
  Object.fromEntries(checks.map(({ name, outcome }) => [name, outcome]));

export const checkOf = ({ checks }, wanted) => checks.find(({ name }) => name === wanted);

/** A new log whose run "forged" has these events, with hashes, snapshots and a summary that all fit them. */
export function forged([first, ...rest], log = openLog()) {
  let state = evolve(undefined, first);
  const recorder = Recorder.create(log, { name: 'forged' }, first, state);
  for (const event of rest) {
    try {
      state = evolve(state, event);
    } catch {
      // The chart refuses it, and it is recorded all the same.
    }
    recorder.record(event, state, 0);
  }
  recorder.commit('paused');
  return log;
}

/** Runs statements on the log past its guards, looks at the result, and puts everything back. */
export async function tampered(log, statements, look) {
  log.db.run('BEGIN');
  try {
    for (const { name } of log.db.all("SELECT name FROM sqlite_schema WHERE type = 'trigger'"))
      log.db.run(`DROP TRIGGER ${name}`);
    for (const [sql, ...values] of statements) {
      if (log.db.run(sql, ...values).changes === 0) throw new Error(`Nothing was changed by: ${sql}`);
    }
    return await look();
  } finally {
    log.db.run('ROLLBACK');
  }
}
