import { readFileSync } from 'node:fs';

const FILES = ['relinear.py', '_relinear/runs.py', '_relinear/calls.py', '_relinear/debugger.py'];
/** Not exported, but a user's program depends on their members. */
const REACHED = ['Debugger', 'RunOptions', 'Settings'];

const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, name]) => name);

function functionsIn(text, indent, prefix = '') {
  const signatures = text.matchAll(new RegExp(`^${indent}def ([a-z]\\w*)\\(([\\s\\S]*?)\\) ->`, 'gm'));
  return [...signatures].flatMap(([, name, parameters]) => [
    prefix + name,
    ...found(parameters, /(?<![*\w])(\w+):/g).map((parameter) => `${prefix}${name} ${parameter}`),
  ]);
}

/** Read from the source as ruff lays it out, so that it needs no Python. */
export function pythonSurface() {
  const text = FILES.map((file) => readFileSync(`python/${file}`, 'utf8')).join('\n');
  const exported = found(/^__all__ = \[([^\]]*)/m.exec(text)[1], /"(\w+)"/g);
  const members = text.split(/^(?=class |def )/m).flatMap((block) => {
    const [, keyword, name] = /^(class|def) (\w+)/.exec(block) ?? [];
    if (![...exported, ...REACHED].includes(name)) return [];
    if (keyword === 'def') return functionsIn(block, '');
    const fields = found(block, /^ {4}([a-z]\w*): /gm).map((field) => `${name}.${field}`);
    return [...fields, ...functionsIn(block, '    ', `${name}.`)];
  });
  return [...exported, ...members];
}
