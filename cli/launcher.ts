#!/usr/bin/env node
// The `relinear` bin. Compiling the program takes longer than a small run, so the build keeps V8's bytecode
// beside it. V8 refuses bytecode from another version of itself, and then compiles as usual.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const program = join(__dirname, 'command-line.cjs');

export const bytecodeFile: string = `${program}.bytecode`;

export const script: Script = new Script(readFileSync(program, 'utf8'), {
  filename: program,
  cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
});

script.runInThisContext()(require, pathToFileURL(program).href, (url: string) => import(url));
