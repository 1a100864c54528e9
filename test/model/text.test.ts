import { expect, it } from 'vitest';
import { decodeText, forEachLine } from '../../model/text.ts';

const text = 'café costs €5\nnext';

it.each([
  ['a string with a mark', `\uFEFF${text}`],
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16 LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['UTF-16 LE with no mark', Buffer.from(text, 'utf16le')],
  ['UTF-16 BE with no mark', Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('caf\xe9 costs \x805\nnext', 'latin1')],
])('decodes %s', (_, contents) => {
  expect(decodeText(contents)).toBe(text);
});

it('numbers lines whatever ends them', () => {
  const lines = [];
  forEachLine('a\r\nb\rc\n\nd\n', (content, line) => lines.push(`${line}${content}`));
  expect(lines).toEqual(['1a', '2b', '3c', '4', '5d']);
});
