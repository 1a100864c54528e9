import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  audit,
  auditReport,
  branch,
  compare,
  defineRule,
  diagnose,
  exportRun,
  importRun,
  openLog,
  resume,
  run,
  show,
  why,
} from 'relinear';
import { describe, expect, it, vi } from 'vitest';
import { History } from '../../machine/history.ts';
import { RULES } from '../../machine/rule-catalogue.ts';
import { loadSolver } from '../../machine/solvers/catalogue.ts';
import { decode, encode } from '../../store/codec.ts';
import { checkOf, eventsOf, forged, mills, outcomesOf } from '../analysis/audit/forgery.ts';
import { scratchFolder } from '../command-line.ts';

const NEXT = 1000;

// A later algebraic method: shorter steps, a renamed memory, a label more, and LPs that have a column more.
vi.mock('../../machine/slp/program.ts', async (original) => {
  const { algebraicProgram } = await original();
  const { LpDraft } = await import('../../model/lp/builder.ts');
  const spare = new LpDraft();
  spare.column('spare', { upper: 0 });
  const column = spare.finish();
  const LISTS = ['columnNames', 'cost', 'columnLower', 'columnUpper', 'integer', 'starts'];
  const eachList = (lp, change) => ({
    ...lp,
    ...Object.fromEntries(LISTS.map((key) => [key, change(lp[key], key)])),
  });
  const wider = (lp) =>
    eachList(lp, (list, key) =>
      list.constructor.from([...list, key === 'starts' ? list.at(-1) : column[key][0]]),
    );

  function translated({ memory, matrix, optimum, settings, labels, ...state }) {
    if (memory && !memory.renamed) throw new Error('This memory is of another revision.');
    if (matrix && matrix.columnNames.at(-1) !== 'spare') throw new Error('This LP is of another revision.');
    if (!labels.spare) throw new Error('These labels are of another revision.');
    const parameters = { ...settings.rule.parameters, step: settings.rule.parameters.step * 0.7 };
    const basis = optimum?.basis && { ...optimum.basis, columns: optimum.basis.columns.slice(0, -1) };
    return {
      ...state,
      labels,
      settings: { ...settings, rule: { ...settings.rule, parameters } },
      memory: memory?.renamed,
      matrix: matrix && eachList(matrix, (list) => list.slice(0, -1)),
      optimum: optimum && { ...optimum, values: optimum.values.slice(0, -1), basis },
    };
  }

  return {
    algebraicProgram(...given) {
      const program = algebraicProgram(...given);
      const steps = ['initialise', 'reestimate', 'read', 'postLp', 'test', 'finalise'];
      return {
        ...program,
        ...Object.fromEntries(steps.map((step) => [step, (state) => program[step](translated(state))])),
        labels: (data) => ({ ...program.labels(data), spare: { names: ['spare'] } }),
        lpOptions: (state) => ({ ...program.lpOptions(translated(state)), units: undefined }),
        generate: (state) => ({ matrix: wider(program.generate(translated(state)).matrix) }),
        adjust(state) {
          const move = program.adjust(translated(state));
          return move.memory ? { ...move, memory: { renamed: decode(encode(move.memory)) } } : move;
        },
      };
    },
  };
});

// Later step rules: each goes a little further, and keeps its memory under another name.
for (const rule of RULES) {
  const { move } = rule;
  rule.revision = NEXT;
  rule.move &&= ({ memory, ...situation }) => {
    if (memory && !('renamed' in memory)) throw new Error('This memory is of another revision.');
    const { point, ...rest } = move({ ...situation, memory: memory?.renamed });
    return {
      ...rest,
      point: Array.from(point, (value) => value * 1.001),
      memory: { renamed: rest.memory ?? {} },
    };
  };
}

function releasedLog() {
  const copy = join(scratchFolder(), 'log.db');
  copyFileSync('test/fixtures/format-1-unfinished/log.db', copy);
  return openLog(copy);
}

const trust = true;
const STOPS = ['reestimate', 'generate', 'solve', 'read', 'postLp', 'test', 'adjust'];
const UNFINISHED = ['paused', 'interrupted', ...STOPS.map((stop) => `pooling-at-${stop}`)];
const SOUND = { chain: 'passed', chart: 'passed', records: 'passed', lps: 'passed', rerun: 'not-made' };

/** The audit of a released run with the last event of a type changed, and every hash made to fit. */
async function auditOfForgery(name, type, change) {
  const events = eventsOf(releasedLog(), name);
  const index = events.findLastIndex((event) => event.type === type);
  const changed = events.with(index, { ...events[index], ...change(events[index]) });
  return audit(forged(changed), 'forged', { trust });
}

describe('a log of the first release, under a later method', () => {
  it.each(['paper', 'bold', 'pooling', 'algebraic'])('%s passes every check but the rerun', async (name) => {
    const result = await audit(releasedLog(), name, { trust });
    expect(outcomesOf(result)).toEqual({ ...SOUND, final: 'passed' });
    expect(result.verdict).toBe('incomplete');
    expect(checkOf(result, 'rerun').message).toContain('Relinear 0.1.0, with revision 1, makes this check.');
  });

  it("repeats a step model's own steps, and the solver's, and leaves out the rule's alone", async () => {
    const { message } = checkOf(await audit(releasedLog(), 'paper', { trust }), 'rerun');
    expect(message).toMatch(
      /^The stored model repeats 33 events, bit for bit, and 4 could not be repeated\./,
    );
  });

  it.each(UNFINISHED)('%s resumes, says so, and is not called tampered', async (name) => {
    const log = releasedLog();
    const { head } = History.of(log, name).run;
    const result = await resume(log, name, { trust });
    const rule = result.rule.split(':')[0];
    expect(result.status).toBe('converged');
    expect(result.notices).toContain(
      `The rule ${rule} changed from revision 1 to ${NEXT} in iteration 1, so the rule started with fresh memory.`,
    );
    const history = History.of(log, name);
    expect(history.event(head + 1)).toMatchObject({ type: 'run.resumed', revisions: { rule: NEXT } });
    const { memory, phase } = history.stateAt(head + 1);
    expect(memory).toBeUndefined();
    expect(phase).toBe(rule === 'curvature' ? 'reestimate' : history.stateAt(head).phase);

    const audited = await audit(log, name);
    expect(outcomesOf(audited)).toEqual({ ...SOUND, final: 'passed' });
    expect(auditReport(log, audited)).toContain('changed from revision 1');
    expect(why(log, name, 'objective', { at: 1 }).event.index).toBeGreaterThan(
      head + 1 - (rule === 'curvature' ? 0 : 7),
    );
    expect((await diagnose(log, name)).findings).toEqual([]);
    const elsewhere = openLog();
    await importRun(elsewhere, exportRun(log, name));
    expect(show(elsewhere, name)).toEqual(show(log, name));
  });

  it('reaches one point from wherever in an iteration it had stopped', async () => {
    const log = releasedLog();
    const [first, ...others] = await Promise.all(
      STOPS.map((stop) => resume(log, `pooling-at-${stop}`, { trust })),
    );
    for (const { objective } of others) expect(objective).toBeCloseTo(first.objective, 6);
    expect((await compare(log, [first.run, others[2].run])).runs).toHaveLength(2);
  });

  it.each([
    ['paper', {}],
    ['pooling', {}],
    ['pooling', { rule: 'trust-region' }],
    ['algebraic', { set: { price: 4.6 } }],
  ])('%s branches with %j', async (name, options) => {
    const log = releasedLog();
    const result = await branch(log, name, { at: 1, trust, ...options });
    expect(result).toMatchObject({ status: 'converged', values: options.set ?? {} });
    expect(result.notices[0]).toMatch(/changed from revision 1 to 1000 in iteration 1/);
    expect(outcomesOf(await audit(log, result.run))).toEqual({ ...SOUND, final: 'passed' });
    // The branch is of this revision, so one from it has nothing new to say.
    expect((await branch(log, result.run)).notices).toEqual(result.notices);
  });

  it("a time that the release's import misstated does not fail the run", async () => {
    const log = releasedLog();
    log.db.run("UPDATE runs SET summary = json_set(summary, '$.ms', 1234.5) WHERE name = 'paper'");
    for (const name of ['paper', 'bold'])
      expect(checkOf(await audit(log, name), 'records').outcome).toBe('passed');
    log.db.run("UPDATE runs SET summary = json_set(summary, '$.objective', 1) WHERE name = 'paper'");
    expect(checkOf(await audit(log, 'paper'), 'records').outcome).toBe('failed');
  });

  const scaled =
    (name, factor) =>
    ({ values }) => ({ values: { ...values, [name]: values[name].map((value) => value * factor) } });
  it.each([
    ['paper', 'postLp.calculated', () => ({ objective: 1600 }), 'rerun'],
    ['paper', 'data.loaded', ({ values }) => ({ values: { ...values, price: 5 } }), 'rerun'],
    ['paper', 'lp.solved', ({ optimum }) => ({ optimum: { ...optimum, objective: 1 } }), 'lps'],
    ['algebraic', 'data.loaded', ({ values }) => ({ values: { ...values, price: 5 } }), 'rerun'],
    ['algebraic', 'postLp.calculated', () => ({ objective: 1600 }), 'final'],
    ['algebraic', 'solution.finalised', scaled('solution', 1.01), 'final'],
    ['pooling', 'solution.finalised', scaled('dual', 0.5), 'final'],
    ['algebraic', 'solution.finalised', () => ({ values: {} }), 'final'],
  ])('a forged event is caught: %s, %s', async (name, type, change, check) => {
    expect(checkOf(await auditOfForgery(name, type, change), check).outcome).toBe('failed');
  });
});

describe('a run of this revision', () => {
  async function honest(model = 'example:blend') {
    const log = openLog();
    await run(log, model, { name: 'honest' });
    return log;
  }

  it.each(['example:blend', 'example:pooling'])('%s records it, and passes', async (model) => {
    const log = await honest(model);
    expect(eventsOf(log, 'honest')[0].revisions.rule).toBe(NEXT);
    expect((await audit(log, 'honest')).verdict).toBe('passed');
    expect((await branch(log, 'honest', { at: 1 })).notices).toEqual([]);
  });

  it.each([
    ['rule', 'variables.adjusted', { reason: 'it seemed best' }],
    ['solver', 'lp.solved', { pivots: 99 }],
  ])('a forgery cannot pass by claiming another revision of its %s', async (part, type, lie) => {
    const events = eventsOf(await honest(), 'honest');
    const index = events.findIndex((event) => event.type === type);
    const claim = { ...events[0], revisions: { ...events[0].revisions, [part]: 77 } };
    const auditOf = (history) => audit(forged(history), 'forged');
    const forgery = events.with(index, { ...events[index], ...lie });
    expect((await auditOf(events.with(0, claim))).verdict).toBe('passed');
    expect((await auditOf(forgery)).verdict).toBe('failed');
    const excused = await auditOf(forgery.with(0, claim));
    expect(excused.verdict).toBe('incomplete');
    expect(checkOf(excused, 'rerun')).toMatchObject({
      message: expect.stringMatching(`repeats 36 events.* 1 could not .* revision 77 of the ${part}`),
      notes: [
        expect.stringContaining(
          `Event ${index} is the first to differ in this way: its ${Object.keys(lie)} is`,
        ),
      ],
    });
  });

  it("names the answer, and not the pivots, where another revision's solve differs in both", async () => {
    const events = eventsOf(await honest(), 'honest');
    const index = events.findIndex(({ type }) => type === 'lp.solved');
    const solved = { ...events[index], pivots: 99, optimum: { ...events[index].optimum, objective: 1 } };
    const claim = { ...events[0], revisions: { ...events[0].revisions, solver: 77 } };
    const { notes } = checkOf(
      await audit(forged([claim, ...events.slice(1, index), solved]), 'forged'),
      'rerun',
    );
    expect(notes).toEqual([expect.stringContaining('its optimum.objective is 1 in the log, and 1600')]);
  });

  it.each([
    ['no change', {}],
    [
      'a change that did not happen',
      { changes: [{ part: 'rule', name: 'fixed-step', was: '1', now: '1000' }] },
    ],
    ['a change that it does not list', { revisions: { rule: 77 } }],
  ])('fails for a resume with %s', async (_, fields) => {
    const events = eventsOf(await honest(), 'honest');
    const { versions, revisions } = events[0];
    const resumed = { type: 'run.resumed', iteration: 0, versions, revisions, ...fields };
    const { mismatch } = await audit(forged(events.toSpliced(4, 0, resumed)), 'forged');
    expect(mismatch).toMatchObject({ event: 4, field: 'changes' });
  });

  it.each([
    ['example:blend', 'secant'],
    ['example:pooling', 'trust-region'],
  ])("%s goes on as it would have when only the solver's revision changes", async (model, rule) => {
    const log = openLog();
    const old = await run(log, model, { name: 'old', rule, solver: 'jslp' });
    (await loadSolver('jslp')).revision++;
    expect((await audit(log, 'old')).verdict).toBe('passed');
    const later = await branch(log, 'old', { at: 1 });
    expect(later.notices.at(-1)).toMatch(/^The solver jslp changed .* an LP may have another answer/);
    const moves = (name) => eventsOf(log, name).filter(({ type }) => type === 'variables.adjusted');
    expect(moves(later.run)).toEqual(moves('old'));
    expect(later.values).toEqual(old.values);
    expect((await audit(log, later.run)).verdict).toBe('passed');
    expect((await branch(log, 'old', { at: 1, solver: 'highs' })).notices).toEqual([]);
  });

  it("takes the revision of a user's own rule", async () => {
    const own = (revision) =>
      defineRule({
        name: 'own',
        summary: '',
        parameters: {},
        revision,
        move: ({ target }) => ({ point: target, reason: '' }),
      });
    const log = openLog();
    await run(log, mills, { name: 'old', rule: own(3)() });
    expect(eventsOf(log, 'old')[0].revisions.rule).toBe(3);
    expect(() => own(1.5)).toThrow(/must be a whole number/);
  });
});
