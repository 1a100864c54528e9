import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { shellWord } from '../../operations/command-text.ts';

const WINDOWS = [
  ['damped:factor=0.5', 'damped:factor=0.5'],
  ['C:\\my logs\\a.db', '"C:\\my logs\\a.db"'],
  ['secant:lower=0,upper=2', '"secant:lower=0,upper=2"'],
  ['@plan', '"@plan"'],
  ["Ann's R&D", '"Ann\'s R&D"'],
  ['the "high" case', '"the ""high"" case"'],
  ['$5 `a` “b”', '"`$5 ``a`` `“b`”"'],
];

it.each(WINDOWS)('on Windows, %s is written as %s', (word, written) => {
  expect(shellWord(word, 'win32')).toBe(written);
});

it.skipIf(process.platform === 'win32')('a Unix shell reads each word back as it was', () => {
  const words = WINDOWS.map(([word]) => word);
  const command = `printf '%s\\n' ${words.map((word) => shellWord(word)).join(' ')}`;
  expect(spawnSync('sh', ['-c', command], { encoding: 'utf8' }).stdout).toBe(`${words.join('\n')}\n`);
});
