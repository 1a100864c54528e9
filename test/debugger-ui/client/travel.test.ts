import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { commandLine } from '../../command-line.ts';
import { debuggerOn, hasChromium, soon, textOf } from './page.ts';

describe.skipIf(!hasChromium())('travelling through the blend', () => {
  const cli = commandLine();
  const { open } = debuggerOn(cli, ['--demo']);

  it('rewinds to iteration 1, branches with a step of 600, compares, and reloads to the same view', async () => {
    const { page, press, position, row, button, field, inspector, header, runs, figure } =
      await open('run=blend');
    await soon(position).toContain('Iteration 4');
    await press('Shift+ArrowLeft', 'Shift+ArrowLeft', 'Shift+ArrowLeft');
    await soon(position).toBe('Iteration 1 · event 15 of 37 solution.tested');
    await soon(textOf(row('Variables', 'cracked'))).toBe('cracked Iterative 400 200 +200 +100%');
    await soon(textOf(row('Variables', 'octane'))).toContain('octane Post-LP 84.7 84.6 +0.1');
    expect(await inspector()).toContain('fail octane 84.7 wanted ≥ 85 off by 0.3');
    expect(await inspector()).toContain('Next move A fixed step of 200 up');

    await button('Branch from here').click();
    await field('step').fill('600');
    await button('Branch at iteration 1').click();
    await soon(header).toMatch(/blend@1\S* converged/);
    await soon(inspector).toContain('Both converged, to the same answer');
    await soon(inspector).toMatch(/blend converged 5 5 10 .* blend@1\S* converged 3 3 6 /);
    expect(await inspector()).toMatch(
      /Run rule blend fixed-step:step=200 blend@1\S* fixed-step:step=600 Where/,
    );
    expect(await inspector()).toContain('parts at iteration 2, where cracked is 1000 against 600');
    expect(await runs()).toContain('converged · 3 iterations at 1: fixed-step:step=600');

    await button('iteration 2').click();
    await soon(position).toContain('variables.adjusted');
    await soon(textOf(figure('cracked iterative'))).toBe('cracked iterative 600 1000');
    const view = () => Promise.all([header(), position(), inspector()]);
    const before = await view();
    await page.reload();
    await soon(view).toEqual(before);
  });

  it('steps by event, with the chart lit and later values not yet known', async () => {
    const { press, position, litState, row, address } = await open('run=blend&iteration=0');
    await soon(litState).toBe('adjust');
    await press('ArrowRight', 'ArrowRight');
    await soon(position).toBe('Iteration 1 · event 10 of 37 variables.reestimated');
    expect(await litState()).toBe('generate');
    await soon(textOf(row('Variables', 'cost1'))).toContain('4.25 4.3');
    expect(await textOf(row('Variables', 'octane'))()).toBe('octane Post-LP – 84.6');
    await soon(() => address().get('event')).toBe('10');
    await press('Home', 'ArrowLeft');
    await soon(position).toContain('event 0 of 37 run.started');
    await press('End');
    await soon(litState).toBe('ended');
  });

  it('follows a drag on the timeline, a click on a plot, and Back', async () => {
    const { page, position, figure, field, address, button } = await open('run=blend');
    const along = async (locator, share) => {
      const { x, y, width, height } = await locator.boundingBox();
      return [x + share * width, y + height / 2];
    };
    const drag = async (locator, from, to) => {
      await page.mouse.move(...(await along(locator, from)));
      await page.mouse.down();
      await page.mouse.move(...(await along(locator, to)), { steps: 4 });
      await page.mouse.up();
    };
    await drag(field('Event'), 0.99, 0.51);
    await soon(position).toContain('Iteration 2 · event 19');

    await figure('cracked iterative').locator('canvas').waitFor();
    const plot = figure('Objective').locator('.u-over');
    await page.mouse.click(...(await along(plot, 0.74)));
    await soon(position).toContain('Iteration 3');
    await page.goBack();
    await soon(position).toContain('Iteration 2 · event 19');

    await drag(plot, 0.26, 0.74);
    await button('1 to 3').waitFor();
    expect(address().get('event')).toBe('19');
  });

  it('shows the LP as equations, what changed in it, and gives it as MPS', async () => {
    const { page, inspector, button, press, figure, row, tab } = await open('run=blend&iteration=1&view=lp');
    await soon(inspector).toContain('LIMITGAS 9600 0 0.125 – VN1R + VN2R ≤ 9600');
    await soon(inspector).toContain('Maximise 0.25 VN1R + 0.125 VN2R');
    await row('Rows', 'LIMITGAS').getByRole('button', { name: 'Plot' }).click();
    await soon(textOf(figure('LIMITGAS dual'))).toBe('LIMITGAS dual 0.125');
    await button('Changes').click();
    await soon(inspector).toContain('LIMITGAS upper limit 9800 9600 −200');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'MPS' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(cli.relinear('lp', 'blend', '--at', '1').stdout);
    await press('Shift+ArrowLeft');
    await soon(inspector).toContain('There is no LP before this one');
    await tab('Events').click();
    await soon(inspector).toContain('"type": "solution.tested"');
  });

  it('searches backward with a condition, and says where one is wrong', async () => {
    const { page, press, position } = await open('run=blend');
    await press('/');
    await page.keyboard.type('octan < 84.75');
    await press('Enter');
    await soon(textOf(page.getByRole('alert'))).toContain('Did you mean "octane"?');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type('octane < 84.75');
    await press('Enter');
    await soon(position).toContain('Iteration 1 · event 14');
    await press('Enter');
    await soon(position).toContain('Iteration 0 · event 7');
    await press('Enter');
    await page.getByText('It holds at no earlier event.').waitFor();
  });

  it('traces a number back, and pins one, from the keyboard alone', async () => {
    const { page, press, region, figure, row } = await open('run=blend&iteration=1');
    await row('Variables', 'octane').waitFor();
    await press('f');
    await page.keyboard.type('naphtha');
    await soon(() => region('Variables').locator('tbody tr').count()).toBe(2);
    await region('Variables').focus();
    await press('ArrowDown', 'p', 'Enter');
    await soon(textOf(region('Why'))).toMatch(
      /lp.naphtha2 at iteration 1 4600 .* LIMITGAS row ≤ 9600 1 0.125/,
    );
    await region('Why').getByRole('link', { name: 'LIMITGAS' }).press('Enter');
    await soon(textOf(region('Why'))).toContain('row.LIMITGAS at iteration 1');
    await press('Escape');
    await soon(textOf(figure('naphtha2 LP'))).toBe('naphtha2 LP 4600');
    await figure('Path').locator('canvas').waitFor();
    expect(await region('Variables').evaluate((table) => table === document.activeElement)).toBe(true);
  });

  it('keeps the chosen theme, and lists its keys', async () => {
    const { page, press } = await open('run=blend');
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await press('t');
    const dark = await background();
    expect(dark).not.toBe(light);
    await page.reload();
    await soon(background).toBe(dark);
    await press('t', '?');
    await soon(textOf(page.getByRole('dialog'))).toContain('By iteration Shift ← Shift →');
    await page.emulateMedia({ colorScheme: 'dark' });
    await soon(background).toBe(dark);
  });

  it('makes the best of an address that is out of date', async () => {
    const { page, position } = await open(
      'run=blend&event=9999&view=nonsense&compare=gone&pin=lp:gone&from=x',
    );
    await soon(position).toContain('event 37 of 37');
    await page.evaluate(() => location.assign('#run=gone'));
    await page.getByText('There is no run “gone”').waitFor();
  });
});
