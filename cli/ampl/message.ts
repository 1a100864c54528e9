import { harmless } from '../output.ts';

/**
 * Lines that no caller can take for anything but text, on standard output or in a `.sol` file. Readers end the
 * message at an empty line or at "Options", and Pyomo reads a line that starts with a digit as Ipopt's table.
 */
export function plainLines(texts: readonly string[]): string[] {
  return texts
    .flatMap((text) => text.split(/[\r\n]+/))
    .map((line) => harmless(line).trimEnd())
    .filter((line) => line !== '')
    .map((line) => (/^\s*(\p{Nd}|Options)/u.test(line) ? `> ${line}` : line));
}

/** Pyomo on Windows reads a `.sol` file in the system's code page, and fails on some bytes of UTF-8. */
export function inAscii(line: string): string {
  return line.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
