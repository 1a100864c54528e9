import type { Browser, Page } from 'playwright-core';
import { launchChromium, startDebugger, VIEWPORT } from './browser.ts';
import { BIN, type Figure, inTurn, relinear, scratchFile, timeRatio } from './measure.ts';
import { creeping, refinery } from './problems.ts';

const WALKS = [
  { work: 'one event forward', view: 'state', key: 'ArrowRight', from: 1, steps: 21 },
  { work: 'one event back', view: 'state', key: 'ArrowLeft', from: 8, steps: 21 },
  { work: 'one iteration forward', view: 'state', key: 'Shift+ArrowRight', from: 1, steps: 7 },
  { work: 'one iteration forward, showing the LP', view: 'lp', key: 'Shift+ArrowRight', from: 1, steps: 7 },
];
const ITERATIONS = 10;

/** Runs in the page. From the key going down until the frame that shows the new event, with no table stale. */
function watchNextStep(): void {
  const position = () => document.querySelector('output')?.textContent;
  const before = position();
  let pressed = 0;
  addEventListener('keydown', (event) => (pressed = event.timeStamp), { capture: true });
  const painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (position() === before || document.querySelector('[aria-busy=true]')) return;
      observer.disconnect();
      // A task that is queued from a frame's callback runs once the frame has been painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
    });
    observer.observe(document.body, {
      subtree: true,
      childList: true,
      attributes: true,
      characterData: true,
    });
  });
  Object.assign(window, { painted });
}

async function step(page: Page, key: string): Promise<number> {
  await page.evaluate(watchNextStep);
  await page.keyboard.press(key);
  return page.evaluate<number>('window.painted');
}

/** Each walk has a server of its own, so that none finds its answers cached. */
async function* walk(
  browser: Browser,
  store: string,
  { work, view, key, from, steps }: (typeof WALKS)[number],
): AsyncGenerator<Figure> {
  const server = await startDebugger(BIN, ['--store', store]);
  const open = async (run: string): Promise<Page> => {
    const page = await browser.newPage({ viewport: VIEWPORT });
    const diagnosed = page.waitForResponse(/api\/findings/, { timeout: 0 });
    await page.goto(`${server.url}#run=${run}&iteration=${from}&view=${view}`);
    await Promise.all([diagnosed, page.waitForSelector('.windowed td'), page.waitForSelector('canvas')]);
    return page;
  };
  try {
    const [large, small] = [await open('refinery'), await open('blend')];
    let slowest = 0;
    const stepLarge = async (): Promise<number> => {
      const ms = await step(large, key);
      slowest = Math.max(slowest, ms);
      return ms;
    };
    const times = await inTurn(steps, stepLarge, () => step(small, key));
    await Promise.all([large.close(), small.close()]);
    yield timeRatio(`${work}, 64 periods against the blend`, times);
    yield {
      work: `${work}, in ms`,
      measured: times[0],
      detail: `the slowest took ${Math.round(slowest)} ms`,
    };
  } finally {
    await server.stop();
  }
}

export default async function* debuggerStep(): AsyncGenerator<Figure> {
  const store = scratchFile();
  const { iterations } = relinear(store, 'run', refinery(64), '--name', 'refinery').result;
  if (iterations < ITERATIONS)
    throw new Error(`The walks need ${ITERATIONS} iterations, and there are ${iterations}.`);
  relinear(store, 'run', 'example:blend', '--name', 'blend', '--rule', creeping(iterations).rule);
  const browser = await launchChromium();
  try {
    for (const one of WALKS) yield* walk(browser, store, one);
  } finally {
    await browser.close();
  }
}
