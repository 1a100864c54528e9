import fc from 'fast-check';
import { audit, branch, exportRun, importRun, openLog, run, runs, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../../machine/history.ts';
import { toBlob } from '../../../store/blob-types.ts';
import { references } from '../../../store/codec.ts';
import { sha256 } from '../../../store/hash.ts';
import { checkOf, mills, outcomesOf, tampered } from './forgery.ts';

const log = openLog();
await run(log, mills, { name: 'parent' });
await branch(log, 'parent', { name: 'child', at: 9, set: { demand: 90 } });
const history = History.of(log, 'child');
const { head, branchIndex } = history.run;
const rows = [...log.rows(history.run)];

const AT = 'WHERE run = ? AND idx = ?';
const place = (index) => [index <= branchIndex ? 1 : 2, index];
const ownerOf = (index) => (index <= branchIndex ? 'parent' : 'child');
const audited = (...statements) => tampered(log, statements, () => audit(log, 'child'));
const index = fc.noBias(fc.nat(head));
const pair = fc.uniqueArray(index, { minLength: 2, maxLength: 2 });

/** The text with one of its digits raised. */
function changed(text, choice) {
  const digits = Array.from(text.matchAll(/\d/g), (match) => match.index);
  const at = digits[choice % digits.length];
  return `${text.slice(0, at)}${(Number(text[at]) % 9) + 1}${text.slice(at + 1)}`;
}

function expectChainBrokenAt(result, event) {
  expect(result).toMatchObject({ ok: false, verdict: 'failed', mismatch: { event, run: ownerOf(event) } });
  expect(checkOf(result, 'chain').mismatch.event).toBe(event);
  expect(Object.values(outcomesOf(result))).not.toContain('passed');
}

it('starts from a log that passes, with snapshots on both sides of the branch point', async () => {
  expect((await audit(log, 'child')).ok).toBe(true);
  expect(log.db.all('SELECT DISTINCT run FROM snapshots WHERE run = 2 OR idx < ?', branchIndex)).toHaveLength(
    2,
  );
});

describe('in the database, the audit fails at an event that is', () => {
  it('changed', async () => {
    await fc.assert(
      fc.asyncProperty(index, fc.noBias(fc.nat()), async (at, choice) => {
        const body = changed(rows[at].body, choice);
        expectChainBrokenAt(await audited([`UPDATE events SET body = ? ${AT}`, body, ...place(at)]), at);
      }),
      { seed: 1, numRuns: 24, examples: [0, branchIndex, branchIndex + 1, head].map((at) => [at, 0]) },
    );
  });

  it('dropped, whether or not the gap is closed', async () => {
    await fc.assert(
      fc.asyncProperty(index, fc.boolean(), async (at, closed) => {
        const later = closed ? rows.slice(at + 1) : [];
        const moves = later.map(({ idx }) => [
          `UPDATE events SET run = ?, idx = ? ${AT}`,
          ...place(idx - 1),
          ...place(idx),
        ]);
        expectChainBrokenAt(await audited([`DELETE FROM events ${AT}`, ...place(at)], ...moves), at);
      }),
      { seed: 2, numRuns: 16, examples: [0, branchIndex, branchIndex + 1, head].map((at) => [at, false]) },
    );
  });

  it('swapped with another', async () => {
    const put = ({ type, iteration, body, hash }, at) => [
      `UPDATE events SET type = ?, iteration = ?, body = ?, hash = ? ${AT}`,
      ...[type, iteration, body, hash, ...place(at)],
    ];
    await fc.assert(
      fc.asyncProperty(pair, async ([a, b]) => {
        expectChainBrokenAt(await audited(put(rows[a], b), put(rows[b], a)), Math.min(a, b));
      }),
      { seed: 3, numRuns: 16 },
    );
  });

  it('the first to hold a vector that is changed or lost, though this process has read it', async () => {
    const firstUse = new Map(
      rows
        .toReversed()
        .flatMap(({ idx, body }) => references(body).map(({ type, hash }) => [hash, [idx, type]])),
    );
    show(log, 'child');
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...firstUse), fc.boolean(), async ([hash, [at, type]], lost) => {
        const data = Buffer.from(toBlob(type, log.blobs.value(type, hash)).bytes);
        data[data.length - 1] ^= 1;
        const statement = lost
          ? ['DELETE FROM blobs WHERE hash = ?', hash]
          : ['UPDATE blobs SET form = 0, data = ? WHERE hash = ?', data, hash];
        expectChainBrokenAt(await audited(statement), at);
      }),
      { seed: 4, numRuns: 12 },
    );
  });

  it('changed, and gives the value that it should have held', async () => {
    const result = await audited([
      `UPDATE events SET body = replace(body, '"load":10', '"load":11') ${AT}`,
      1,
      2,
    ]);
    expect(checkOf(result, 'rerun').mismatch).toMatchObject({
      event: 2,
      field: 'values.load',
      expected: '10',
      found: '11',
    });
  });
});

describe('the audit of a branch fails for', () => {
  const summary = (from, to) => `summary = replace(summary, '${from}', '${to}')`;
  it.each([
    ['a summary', `runs SET ${summary('converged', 'stalled')} WHERE id = 2`, 'summary.ending'],
    ["its parent's summary", `runs SET ${summary('"pivots":', '"pivots":1')} WHERE id = 1`, 'summary.pivots'],
    ['a hidden override', `runs SET ${summary('"demand=90"', '')} WHERE id = 2`, 'summary.changes[0]'],
    ['a summary that is not JSON', "runs SET summary = '{' WHERE id = 2", 'summary'],
    ['an activity that poses as a status', "runs SET activity = 'converged' WHERE id = 2", 'activity'],
    ['a head hash', "runs SET headHash = 'f' || headHash WHERE id = 2", 'head hash'],
    ["its parent's head hash", "runs SET headHash = 'f' || headHash WHERE id = 1", 'head hash'],
    ['a head moved back', 'runs SET head = head - 1 WHERE id = 2', 'head hash'],
    ['a head moved before the branch point', 'runs SET head = 3 WHERE id = 2', 'event'],
    ['a branch point moved', 'runs SET fork = fork + 7 WHERE id = 2', 'hash'],
    ['a parent that is not there', 'runs SET parent = 0 WHERE id = 2', 'event'],
    ['a parent cut off', 'runs SET parent = NULL WHERE id = 2', 'event'],
    ['a type', "events SET type = 'lp.solved' WHERE run = 1 AND idx = 3", 'type'],
    ['an iteration', `events SET iteration = 2 WHERE run = 2 AND idx = ${head}`, 'iteration'],
    ['a time taken', 'events SET ms = ms + 1 WHERE run = 1 AND idx = 5', 'summary.ms'],
    ['a body that is not text', 'events SET body = CAST(body AS BLOB) WHERE run = 1 AND idx = 5', 'event'],
    ["a snapshot's hash", "snapshots SET hash = 'f' WHERE run = 2", 'hash'],
    ['a snapshot moved', 'snapshots SET idx = idx + 7 WHERE run = 1', 'index'],
  ])('%s', async (_, update, field) => {
    expect(await audited([`UPDATE ${update}`])).toMatchObject({ ok: false, mismatch: { field } });
  });

  it.each([1, 2])(
    'a snapshot of run %i rewritten with its hash, which other commands believe',
    async (owner) => {
      const { idx, body } = log.db.get('SELECT idx, body FROM snapshots WHERE run = ?', owner);
      const rewritten = body.replace('demand\\":', 'demand\\":1');
      const statement = [
        `UPDATE snapshots SET body = ?, hash = ? ${AT}`,
        rewritten,
        sha256(rewritten),
        owner,
        idx,
      ];
      expect(await tampered(log, [statement], () => history.stateAt(idx + 1).data.demand)).toBeGreaterThan(
        100,
      );
      expect((await audited(statement)).mismatch).toMatchObject({ event: idx, field: 'data.demand' });
    },
  );

  it('an event hidden past the head', async () => {
    const copy = [
      `INSERT INTO events SELECT run, idx + 1, iteration, type, body, hash, at, ms FROM events ${AT}`,
      2,
      head,
    ];
    expect((await audited(copy)).mismatch).toMatchObject({ event: head + 1, expected: 'nothing' });
  });
});

it('passes a branch whose parent is damaged only after the branch point, and says so', async () => {
  const result = await audited([`DELETE FROM events ${AT}`, 1, branchIndex + 3]);
  expect(result.ok).toBe(true);
  expect(checkOf(result, 'records').notes).toEqual([
    expect.stringContaining(`damaged at its event ${branchIndex + 3}`),
  ]);
});

describe('in an export, the import fails at an event that is', () => {
  const lines = [...exportRun(log, 'child')];
  const eventLines = [...lines.keys()].filter((k) => lines[k].startsWith('{"kind":"event"'));
  const line = fc.noBias(fc.constantFrom(...eventLines));

  async function refusal(edited) {
    const other = openLog();
    const error = await importRun(other, edited).catch((thrown) => thrown);
    expect(runs(other)).toEqual([]);
    return error;
  }

  it('changed', async () => {
    await fc.assert(
      fc.asyncProperty(line, fc.noBias(fc.nat()), async (at, choice) => {
        const [start, body] = lines[at].split(',"event":');
        const edited = `${start},"event":${changed(body, choice)}`;
        // The seventeenth digit of a number may change, and leave the same number.
        fc.pre(JSON.stringify(JSON.parse(edited)) !== lines[at].trim());
        expect((await refusal(lines.with(at, edited))).line).toBe(at + 1);
      }),
      { seed: 5, numRuns: 16 },
    );
  });

  it('dropped', async () => {
    const lastOfParent = eventLines.findLast((k) => JSON.parse(lines[k]).run === 'parent');
    await fc.assert(
      fc.asyncProperty(line, async (at) => {
        const { run: name, index } = JSON.parse(lines[at]);
        expect((await refusal(lines.toSpliced(at, 1))).message).toContain(`event ${index} of "${name}"`);
      }),
      { seed: 6, numRuns: 16, examples: [[eventLines[0]], [lastOfParent], [eventLines.at(-1)]] },
    );
  });

  it('swapped with another', async () => {
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(line, { minLength: 2, maxLength: 2 }), async ([a, b]) => {
        expect((await refusal(lines.with(a, lines[b]).with(b, lines[a]))).line).toBe(Math.min(a, b) + 1);
      }),
      { seed: 7, numRuns: 16 },
    );
  });
});
