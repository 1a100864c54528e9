import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { EventLog } from '../../store/event-log.ts';
import { GENESIS } from '../../store/hash.ts';
import { removeRuns } from '../../store/remove.ts';
import { RunWriter } from '../../store/writer.ts';

const wave = (phase) => Float64Array.from({ length: 2000 }, (_, i) => (i % 50 === 0 ? phase : Math.sin(i)));

function write(log, name, labels, parent) {
  const [first, ...rest] = labels.map((label) => ({
    type: 'noted',
    iteration: 0,
    label,
    vector: wave(label),
  }));
  const writer = RunWriter.create(log, { name, parent }, first, {});
  for (const event of rest) writer.append(event, 0);
  writer.commit({}, 'paused');
  return log.runs.named(name);
}

const count = (log, table) => log.db.get(`SELECT count(*) AS n FROM ${table}`).n;

function labelsOf(log, name) {
  return Array.from(log.rows(log.runs.named(name)), (row) => {
    const { label, vector } = log.content(row);
    expect(vector).toEqual(wave(label));
    return label;
  });
}

function lineage() {
  const log = new EventLog(':memory:');
  const root = write(log, 'root', [1, 2, 3, 4]);
  const child = write(log, 'child', [12, 13], { run: root, branchIndex: 1 });
  write(log, 'grandchild', [23], { run: child, branchIndex: 2 });
  return log;
}

describe('the log', () => {
  it('chains each event to the one before by SHA-256, across branches', () => {
    const log = lineage();
    let hash = GENESIS;
    for (const row of log.rows(log.runs.named('grandchild'))) {
      hash = createHash('sha256')
        .update(hash + row.body)
        .digest('hex');
      expect(row.hash).toBe(hash);
    }
    expect(log.runs.named('grandchild').headHash).toBe(hash);
  });

  it("shares a parent's events and copies none", () => {
    const log = lineage();
    expect(labelsOf(log, 'grandchild')).toEqual([1, 2, 12, 23]);
    expect(count(log, 'events')).toBe(7);
  });

  it.each([
    "UPDATE events SET body = '{}'",
    'DELETE FROM events',
    "REPLACE INTO events SELECT run, idx, iteration, type, '{}', hash, at, ms FROM events",
    "UPDATE blobs SET data = x'00'",
  ])('refuses %s', (sql) => {
    expect(() => lineage().db.run(sql)).toThrow(/immutable/);
  });

  it('keeps a vector as its difference from the one before, past the longest chain of differences', () => {
    const log = new EventLog(':memory:');
    const labels = Array.from({ length: 100 }, (_, i) => i + 1);
    write(log, 'long', labels);
    expect(log.db.get('SELECT sum(length(data)) AS n FROM blobs').n).toBeLessThan(0.1 * 100 * 16_000);
    expect(labelsOf(log, 'long')).toEqual(labels);
  });

  it('lets only one writer claim a run, and not from a stale view of it', () => {
    const log = lineage();
    const seen = log.runs.named('root');
    const writer = RunWriter.claim(log, seen);
    expect(() => RunWriter.claim(log, seen)).toThrow(/already running/);
    writer.append({ type: 'noted', iteration: 0 }, 0);
    writer.commit({}, 'paused');
    expect(() => RunWriter.claim(log, seen)).toThrow(/already running/);
  });
});

describe('deleting runs', () => {
  const histories = { root: [1, 2, 3, 4], child: [1, 2, 12, 13], grandchild: [1, 2, 12, 23] };

  it.each([
    ['root', 'child', 'grandchild'],
    ['child', 'root', 'grandchild'],
    ['child', 'grandchild', 'root'],
    ['grandchild', 'root', 'child'],
  ])('in the order %s, %s, %s leaves the others whole, and at last nothing', (...order) => {
    const log = lineage();
    for (const [i, name] of order.entries()) {
      removeRuns(log, [log.runs.named(name)]);
      expect(log.runs.named(name)).toBeUndefined();
      for (const other of order.slice(i + 1)) expect(labelsOf(log, other)).toEqual(histories[other]);
    }
    expect(['runs', 'events', 'blobs'].map((table) => count(log, table))).toEqual([0, 0, 0]);
  });

  it('refuses a run that is being written, and then deletes none', () => {
    const log = lineage();
    RunWriter.claim(log, log.runs.named('child'));
    expect(() => removeRuns(log, [log.runs.named('root'), log.runs.named('child')])).toThrow(/is running/);
    expect(labelsOf(log, 'root')).toEqual(histories.root);
  });
});
