import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit, exportRun, importRun, openLog, run } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../machine/history.ts';
import { checkOf, eventsOf, forged } from '../analysis/audit/forgery.ts';
import { BIN, commandLine } from '../command-line.ts';

const modelWith = (imports, goal) => `
  import { defineModel, near } from 'relinear';
  ${imports}
  export default defineModel({
    solver: 'jslp',
    initial: () => ({ level: 0 }),
    generate: (_, lp) => lp.column('x', { upper: 1 }),
    read: () => ({ goal: ${goal} }),
    test: ({ iterative, lp }) => ({ level: near(iterative.level, lp.goal) }),
    targets: ({ lp }) => ({ level: lp.goal }),
  });`;

const manifest = (name, version, dependencies) =>
  JSON.stringify({ name, version, type: 'module', main: 'index.js', dependencies });
const PROJECT = {
  'models/model.ts': modelWith("import { goal } from 'goals';", 'goal'),
  'models/meta.ts': modelWith(
    "import { readFileSync } from 'node:fs';",
    "Number(readFileSync(new URL('goal.txt', import.meta.url), 'utf8'))",
  ),
  'models/broken.ts': modelWith(
    "import { readFileSync } from 'node:fs';",
    "readFileSync(import.meta.dirname + '/absent.txt')",
  ),
  'models/rule.ts': `import { defineRule } from 'relinear'; import { base } from 'bases';
    export default defineRule({ name: 'own', move: ({ target }) => ({ point: target, reason: 'past ' + base }) });`,
  'models/goal.txt': '7',
  'models/plan.mps': 'NAME\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n',
  'models/node_modules/goals/package.json': manifest('goals', '1.0.0', { bases: '*' }),
  'models/node_modules/goals/index.js': "import { base } from 'bases'; export const goal = base + 2;",
  'models/node_modules/bases/package.json': manifest('bases', '3.0.0'),
  'models/node_modules/bases/index.js': 'export const base = 3;',
  'pause.deck': '          READ FIXED DATA\n          END\n',
};

describe('where a model lives', () => {
  it.each([['model.ts', 'rule.ts'], ['meta.ts'], ['broken.ts'], ['plan.mps']])(
    'reaches no hash of %s',
    (model, rule) => {
      const [here, there] = [commandLine(PROJECT), commandLine(PROJECT)];
      const from = (cwd, folder) => {
        const args = ['run', join(folder, model), ...(rule ? ['--rule', join(folder, rule)] : []), '--json'];
        return JSON.parse(spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8' }).stdout);
      };
      const [inside, outside] = [from(here.path('models'), ''), from(here.folder, there.path('models'))];
      expect(inside.status).toBe(model === 'broken.ts' ? 'failed' : 'converged');
      expect(outside).toMatchObject({ head: inside.head, model: there.path(`models/${model}`) });
      expect(here.json('audit', outside.run).verdict).toBe('passed');
    },
  );

  it('does not matter to a stored model, whatever the working folder holds', () => {
    const { json, path } = commandLine(PROJECT);
    json('run', 'models/model.ts', '--name', 'first');
    writeFileSync(path('model.ts'), 'not a model');
    expect(json('audit', 'first').verdict).toBe('passed');
    expect(json('branch', 'first', '--rule', 'models/rule.ts', '--name', 'second').status).toBe('converged');
    expect(json('audit', 'second').verdict).toBe('passed');
  });

  it('goes with an export, and another folder needs trust of its own', async () => {
    const [here, there] = [commandLine(PROJECT), commandLine(PROJECT)];
    const log = openLog();
    await run(log, here.path('models/model.ts'), { name: 'first' });
    const text = [...exportRun(log, 'first')].join('');
    const audited = async (lines) => {
      const other = openLog();
      await importRun(other, [lines]);
      return audit(other, 'first');
    };
    expect((await audited(text)).verdict).toBe('passed');
    expect((await audited(text.replaceAll(here.folder, there.folder))).needsTrust).toBe(true);
  });

  it('is still read from an event of format 1, which may spell its entry twice', () => {
    const { json, path } = commandLine(PROJECT);
    json('run', 'models/broken.ts', '--name', 'new');
    const log = openLog(path('relinear.db'));
    const [first, ...steps] = eventsOf(log, 'new');
    const failure = steps.pop();
    const files = { './broken.ts': PROJECT['models/broken.ts'], ...first.model.source.files };
    const model = { ...first.model, source: { ...first.model.source, files, folder: path('models') } };
    const message = failure.message
      .replace('absent.txt', path('models/absent.txt'))
      .replace('(broken', '(./broken');
    forged([{ ...first, model }, ...steps, { ...failure, message }], log).close();
    expect(checkOf(json('audit', 'forged', '--trust'), 'rerun').outcome).toBe('passed');
  });
});

describe("a model's packages", () => {
  function pausedThen(edits) {
    const desk = commandLine(PROJECT);
    desk.json('run', 'models/model.ts', '--name', 'done');
    desk.json('run', 'models/model.ts', '--name', 'paused', '--deck', 'pause.deck');
    for (const [file, from, to] of edits) {
      const path = desk.path(`models/node_modules/${file}`);
      writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
    }
    return desk;
  }

  it('leave no trace in a resume while they are the same', () => {
    const { json, path } = pausedThen([]);
    expect(json('resume', 'paused')).toMatchObject({ notices: [], head: json('show', 'done').head });
    const { packages } = History.of(openLog(path('relinear.db')), 'done').event(0);
    expect(packages).toEqual({ bases: '3.0.0', goals: expect.stringMatching(/^1\.0\.0 \(\w{8}\)$/) });
  });

  it('are named by a resume, a branch and an audit when one that they need has changed', () => {
    const { json, relinear } = pausedThen([
      ['bases/package.json', '3.0.0', '4.0.0'],
      ['bases/index.js', '3', '4'],
    ]);
    const notice = 'The package bases changed from 3.0.0 to 4.0.0 in iteration 0';
    expect(relinear('resume', 'paused').stdout).toContain(notice);
    expect(json('branch', 'done', '--at', '0')).toMatchObject({
      values: { goal: 6 },
      notices: [expect.stringContaining(notice)],
    });
    const result = json('audit', 'done');
    expect(result.verdict).toBe('incomplete');
    for (const check of ['rerun', 'final'])
      expect(checkOf(result, check).message).toContain('Install bases 3.0.0');
    expect(checkOf(json('audit', 'paused'), 'rerun').notes.join()).toContain(notice);
  });

  it('are seen to change under one version', () => {
    const { json } = pausedThen([['goals/index.js', '+ 2', '+ 9']]);
    expect(json('resume', 'paused').notices[0]).toMatch(
      /^The package goals changed from 1\.0\.0 \(\w+\) to 1\.0\.0/,
    );
  });
});
