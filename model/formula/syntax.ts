import jsep from 'jsep';
import { InputError } from '../errors.ts';

export const MAX_LENGTH = 2000;
export const MAX_DEPTH = 100;

/** A formula's tree. `column` counts from 1. */
export type Node = { readonly column?: number; readonly bracketed?: boolean } & (
  | { readonly type: 'Literal'; readonly value: number }
  | { readonly type: 'Name'; readonly name: string }
  | { readonly type: 'Call'; readonly name: string; readonly operands: readonly Node[] }
  | { readonly type: 'UnaryExpression'; readonly operator: string; readonly argument: Node }
  | {
      readonly type: 'BinaryExpression';
      readonly operator: string;
      readonly left: Node;
      readonly right: Node;
    }
  | {
      readonly type: 'ConditionalExpression';
      readonly test: Node;
      readonly consequent: Node;
      readonly alternate: Node;
    }
);

export class FormulaError extends InputError {
  override readonly column: number;

  constructor(problem: string, column: number) {
    super(`At column ${column} of the formula: ${problem}`);
    this.column = column;
  }
}

type Scanner = jsep.HookScope & { depth?: number; tree?: Node };

const WORD = /[\p{L}_$][\p{L}\p{N}_$.]*/uy;
const QUOTES = ['"', "'"];

function readExpression(scanner: Scanner): Node {
  const node = scanner.gobbleExpression() as Node | undefined;
  if (!node) scanner.throwError('Expected a number or a name');
  return node;
}

function expectEnd(scanner: Scanner, closer: string): void {
  if (scanner.char === closer) scanner.index++;
  else if (scanner.char === '') scanner.throwError(`Expected "${closer}"`);
  else if (scanner.char === '=') scanner.throwError('Write "==" to compare');
  else scanner.throwError(`Expected an operator before "${scanner.char}"`);
}

/** What stands between square brackets is a key, whatever it holds: `output[non-ferrous (other)]`. */
function readSubscript(scanner: Scanner): string {
  const { expr, index: opening } = scanner;
  for (let end = opening, open = 0; end < expr.length; end++) {
    if (expr[end] === '[') open++;
    if (expr[end] !== ']' || --open > 0) continue;
    scanner.index = end + 1;
    return `[${expr
      .slice(opening + 1, end)
      .trim()
      .replace(/^(["'])(.*)\1$/s, '$2')}]`;
  }
  return scanner.throwError('This "[" is never closed');
}

function readOperands(scanner: Scanner): Node[] {
  const operands: Node[] = [];
  do {
    scanner.index++;
    operands.push(readExpression(scanner));
  } while (scanner.char === ',');
  expectEnd(scanner, ')');
  return operands;
}

function readOperand(scanner: Scanner): Node | undefined {
  const { char } = scanner;
  if (char === '(') {
    scanner.index++;
    const inner = readExpression(scanner);
    expectEnd(scanner, ')');
    return { ...inner, bracketed: true };
  }
  if (char === '-' || char === '+' || char === '!') {
    scanner.index++;
    const argument = (scanner.gobbleToken() as Node) || scanner.throwError('Expected a number or a name');
    return { type: 'UnaryExpression', operator: char, argument };
  }
  if (/[\d.]/.test(char)) return scanner.gobbleNumericLiteral() as Node;
  if (QUOTES.includes(char)) return { type: 'Name', name: String(scanner.gobbleStringLiteral()?.value) };
  WORD.lastIndex = scanner.index;
  let name = WORD.exec(scanner.expr)?.[0];
  if (name === undefined) return char === '' ? undefined : scanner.throwError(`Unexpected "${char}"`);
  scanner.index += name.length;
  while (scanner.char === '[') name += readSubscript(scanner);
  scanner.gobbleSpaces();
  return scanner.char === '('
    ? { type: 'Call', name, operands: readOperands(scanner) }
    : { type: 'Name', name };
}

// jsep keeps precedence and the conditional. Operands are read here, since JavaScript's are not ours.
jsep.hooks.add('gobble-token', function (this: Scanner, found: { node?: unknown }): void {
  const column = this.index + 1;
  this.depth = (this.depth ?? 0) + 1;
  if (this.depth > MAX_DEPTH) this.throwError(`A formula may be nested at most ${MAX_DEPTH} deep`);
  const node = readOperand(this);
  this.depth--;
  if (node) found.node = { ...node, column };
});
// jsep would accept "a b" and "a; b" as lists. These two hooks are in its manual, not its types.
jsep.hooks.add('before-all' as never, function (this: Scanner): void {
  this.tree = readExpression(this);
  expectEnd(this, '');
});
jsep.hooks.add('after-all' as never, function (this: Scanner, parsed: { node?: unknown }): void {
  parsed.node = this.tree;
});
jsep.removeAllBinaryOps();
const LOOSEST_FIRST = ['|| or', '&& and', '== != < <= > >=', '+ -', '* / %', '^ **'];
LOOSEST_FIRST.forEach((operators, rank) => {
  for (const operator of operators.split(' ')) jsep.addBinaryOp(operator, rank + 1, operators === '^ **');
});

export function readTree(text: string): Node {
  if (text.length > MAX_LENGTH) {
    throw new FormulaError(`A formula may have at most ${MAX_LENGTH} characters.`, MAX_LENGTH + 1);
  }
  try {
    return jsep(text) as unknown as Node;
  } catch (error) {
    const { description, index } = error as { description?: string; index: number };
    if (description === undefined) throw error;
    throw new FormulaError(`${description}.`, Math.min(index, text.length) + 1);
  }
}
