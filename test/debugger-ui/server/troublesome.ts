/** The ways in which the model below can behave in iteration 2, for `set: { mode }`. */
export const MODE = { creeps: 0, loops: 1, throws: 2, exits: 3, neverSettles: 4, blocks: 5, deaf: 6 };

/** It never converges, and leaves its process's number in the file `marker` when it reaches its trouble. */
export const troublesome = (marker) => `
import { writeFileSync } from 'node:fs';
import { atLeast, defineModel, fixedStep } from 'relinear';

export default defineModel({
  solver: 'jslp',
  maxIterations: 1e9,
  data: { mode: 0 },
  initial: () => ({ x: 0 }),
  reestimate: ({ data: { mode }, iteration }) => {
    if (iteration === 2) writeFileSync(${JSON.stringify(marker)}, String(process.pid));
    if (mode === ${MODE.creeps}) return new Promise((resolve) => setTimeout(resolve, 10, {}));
    if (iteration !== 2) return {};
    if (mode === ${MODE.throws}) throw new Error('<b>no price</b>');
    if (mode === ${MODE.exits}) process.exit(7);
    if (mode === ${MODE.neverSettles}) return new Promise(() => {});
    if (mode === ${MODE.blocks}) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    if (mode === ${MODE.deaf}) return Promise.resolve().then(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0));
    for (;;);
  },
  generate: (_, lp) => lp.column('y', { cost: 1 }),
  read: () => ({}),
  test: ({ iterative }) => ({ far: atLeast(iterative.x, 1e12) }),
  residuals: () => ({ x: 1 }),
  rule: fixedStep({ step: 1 }),
});`;
