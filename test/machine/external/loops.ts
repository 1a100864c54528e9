import { join } from 'node:path';
import { openLog, run } from 'relinear';
import { scratchFolder } from '../../command-line.ts';
import { PYTHON } from '../../python.ts';

process.env.RELINEAR_PYTHON = PYTHON;

/** Python as a test indents it, after the import that every loop has. */
export function script(text) {
  const indent = /^ *(?=\S)/m.exec(text)[0];
  return `import relinear as rl${text.replaceAll(`\n${indent}`, '\n')}\n`;
}

/** Its answer is a price of 2. */
export const MARKET = script(`
  @rl.loop(initial={"price": 1.0}, data={"income": 3.0, "slope": 0.5}, vary={"price": (0, 5)})
  def market(x, data):
      supply = data["slope"] * x["price"]
      print("supply is", supply)
      return rl.Pass(targets={"price": data["income"] - supply}, watch={"supply": supply}, objective=supply)`);

/** Runs loop.py, as the run "a" in a new log. */
export async function runLoop(text, options = {}, files = {}) {
  const folder = scratchFolder({ 'loop.py': text, ...files });
  const log = openLog();
  return { folder, log, result: await run(log, join(folder, 'loop.py'), { name: 'a', ...options }) };
}
