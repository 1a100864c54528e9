import { describe, expect, it } from 'vitest';
import { commandLine } from '../../command-line.ts';
import { debuggerOn, hasChromium, soon, textOf } from './page.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

const model = (parts) => `
  import { damped, defineModel, near } from 'relinear';
  const name = ${JSON.stringify(MARKUP)};
  export default defineModel({
    initial: () => ({ [name]: 1 }),
    generate: ({ iterative }, lp) => {
      lp.column(name, { cost: 1 });
      lp.row(name, { [name]: 1 }, { atLeast: iterative[name] });
    },
    read: (solution) => ({ level: solution.column(name).value }),
    test: ({ lp }) => ({ [name]: near(lp.level, 0) }),
    targets: ({ lp }) => ({ [name]: lp.level + 1 }),
    rule: damped({ factor: 1 }),
    solver: 'jslp',
    ${parts}
  });`;

describe.skipIf(!hasChromium())('live control', () => {
  const cli = commandLine({
    'throws.ts': model('postLp: ({ lp }) => { if (lp.level > 2) throw new Error(name); return {}; },'),
    'hangs.ts': model('postLp: ({ lp }) => { while (lp.level > 2); return {}; },'),
    'slow.ts': model(
      'maxIterations: 1e6, postLp: () => new Promise((resolve) => setTimeout(resolve, 30, {})),',
    ),
  });
  const { open, stop, restart } = debuggerOn(cli, ['hangs.ts', 'slow.ts']);

  async function start({ button, field }, name, breakAt = '') {
    await button('New run').click();
    await field('Model').selectOption(name);
    await field('Break at').fill(breakAt);
    await button('Start').click();
  }

  it('starts from an empty log, stops at each kind of breakpoint, steps and continues', async () => {
    const view = await open();
    const { page, header, position, row, button, press, litState, field, region } = view;
    await page.getByText('No runs yet').waitFor();
    await start(view, 'example:blend', 'octane > 84.65');
    await soon(header).toContain('paused');
    await soon(position).toBe('Iteration 1 · event 14 of 14 postLp.calculated');
    await soon(textOf(row('Variables', 'octane'))).toContain('84.7');
    expect(await textOf(region('Breakpoints'))()).toContain('when octane > 84.65 hit');

    await button('Remove the breakpoint when octane > 84.65').click();
    await button('Step').click();
    await soon(position).toContain('event 15 of 15 solution.tested');
    await button('solve').click();
    await soon(textOf(region('Breakpoints'))).toContain('before solve');
    await soon(header).toContain('paused');
    await press('c');
    await soon(textOf(region('Breakpoints'))).toContain('before solve hit');
    await soon(position).toContain('Iteration 2 · event 18');
    expect(await litState()).toBe('solve');

    await button('solve').click();
    await soon(textOf(region('Breakpoints'))).not.toContain('before solve');
    await field('New breakpoint').fill('4');
    await press('Enter');
    await soon(textOf(region('Breakpoints'))).toContain('at iteration 4');
    await button('Continue').click();
    await soon(position).toBe('Iteration 4 · event 30 of 30 variables.adjusted');
    await button('Continue').click();
    await soon(header).toContain('converged');
  });

  it('shows markup in a name or a message as text, in every view', async () => {
    cli.relinear('run', 'throws.ts', '--name', MARKUP);
    const { page, row, inspector, tab, header, region, button } = await open(
      `${new URLSearchParams({ run: MARKUP })}`,
    );
    await soon(textOf(row('Variables', MARKUP))).toContain(`${MARKUP} Iterative 3 2`);
    expect(await header()).toContain(`${MARKUP} failed`);
    expect(await inspector()).toMatch(new RegExp(`Failed\\. .*${MARKUP.replace(/[()]/g, '\\$&')}`));
    await row('Variables', MARKUP).getByRole('button', { name: '3', exact: true }).click();
    await soon(textOf(region('Why'))).toContain(`iterative.${MARKUP}`);
    await button('Back to the plots').click();
    for (const [view, text] of [
      ['LP', `${MARKUP} ≥ 3`],
      ['Events', '"type": "step.failed"'],
      ['Findings', 'Evaluation'],
      ['Branch', `${MARKUP} tolerance`],
    ]) {
      await tab(view).click();
      await soon(inspector).toContain(text);
      expect(await inspector()).toContain(MARKUP);
      expect(await page.locator('img').count()).toBe(0);
    }
  });

  it('stays usable while a model hangs, and stops it', async () => {
    const view = await open();
    const { header, position, press, button } = view;
    await start(view, 'hangs.ts');
    await soon(header).toMatch(/hangs\S* running/);
    await soon(position).toMatch(/Iteration \d/);
    await press('Home');
    await soon(position).toContain('event 0');
    await button('Stop').click();
    await soon(header).toContain('interrupted');
  });

  it('pauses a run that is growing', async () => {
    const view = await open();
    const { header, position, button } = view;
    await start(view, 'slow.ts');
    await soon(header).toMatch(/slow\S* running/);
    await soon(position).toMatch(/Iteration ([2-9]|\d\d)/);
    await button('Pause').click();
    await soon(header).toContain('paused');
  });

  it('sees a run from another terminal appear and grow', async () => {
    const { page, position, header } = await open();
    const other = cli.start('run', 'slow.ts', '--name', 'elsewhere');
    try {
      await page.getByRole('link', { name: 'elsewhere' }).click();
      await soon(header).toContain('in another process');
      const iteration = async () => Number(/\d+/.exec(await position())[0]);
      await soon(iteration).toBeGreaterThan(await iteration());
    } finally {
      other.child.kill();
      await other.ended;
    }
  });

  it('says when the server has gone, and goes on when it is back', async () => {
    cli.relinear('run', 'example:blend', '--name', 'kept');
    const { page, position, press, header, button, runs } = await open('run=kept');
    await soon(position).toContain('event 37');
    await stop();
    await page.getByText('Start "relinear debug" again').waitFor();
    await press('ArrowLeft');
    await restart();
    await soon(position).toContain('event 36');
    expect(await page.getByRole('alert').count()).toBe(0);

    await button('Delete this run').click();
    await button('Delete').click();
    await soon(header).not.toContain('kept');
    await soon(runs).not.toContain('kept');
  });
});
