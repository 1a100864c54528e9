import type { Graph, Node } from '../algebraic/graph.ts';
import { MAX_NODES } from '../algebraic/limits.ts';
import { OPCODES, type Opcode, UNSUPPORTED } from './opcodes.ts';
import { readCount, type Scanner } from './scanner.ts';

function readOpcode(scanner: Scanner): Opcode {
  const code = scanner.integer('an operator');
  const opcode = OPCODES[code];
  if (opcode) return opcode;
  if (!UNSUPPORTED[code]) {
    throw scanner.error(
      `There is no operator o${code}. The file is damaged, or its writer is newer than Relinear.`,
    );
  }
  throw scanner.error(
    `The operator "${UNSUPPORTED[code]}" (o${code}) is not supported, because it has no useful slope. ` +
      'State it with integer variables and linear rows.',
  );
}

function readOperandCount(scanner: Scanner, { operands }: Opcode): number {
  if (typeof operands === 'number') return operands;
  const count = readCount(scanner, 'the length of a list', 1);
  scanner.endRecord();
  return operands === 'pieces' ? 2 * count : count;
}

function checkSize(scanner: Scanner, size: number): void {
  if (size <= MAX_NODES) return;
  throw scanner.error(`The expressions have more than the limit of ${MAX_NODES} operators and operands.`);
}

function readConstant(scanner: Scanner, key: string): number {
  if (key === 'n') return scanner.real('a constant');
  if (key === 's') return scanner.shortInteger('a constant');
  if (key === 'l') return scanner.integer('a constant');
  if (key === 'f' || key === 'h') throw scanner.error('Imported functions and text are not supported.');
  throw scanner.error(
    `Expected an operator (o), a variable (v) or a number (n), but found ${JSON.stringify(key)}.`,
  );
}

export type ExpressionReader = (scanner: Scanner, graph: Graph, readVariable: () => Node) => Node;

/** Reads one expression in prefix form. The stacks are explicit, so that depth costs no call stack. */
export const readExpression: ExpressionReader = (scanner, graph, readVariable) => {
  const open: Opcode[] = [];
  const firstOperands: number[] = [];
  const operandEnds: number[] = [];
  const operands: Node[] = [];
  do {
    const key = scanner.key('the next part of an expression');
    checkSize(scanner, graph.size + open.length + operands.length);
    if (key === 'o') {
      const opcode = readOpcode(scanner);
      scanner.endRecord();
      open.push(opcode);
      firstOperands.push(operands.length);
      operandEnds.push(operands.length + readOperandCount(scanner, opcode));
      continue;
    }
    operands.push(key === 'v' ? readVariable() : graph.constant(readConstant(scanner, key)));
    scanner.endRecord();
    while (open.length > 0 && operands.length === operandEnds[open.length - 1]) {
      operandEnds.pop();
      const own = operands.splice(firstOperands.pop() as number);
      operands.push((open.pop() as Opcode).build(graph, own));
    }
  } while (open.length > 0);
  return operands[0];
};

/** Makes a reader that only counts the parts of a file's expressions, and gives 0 for each. */
export function expressionCounter(): ExpressionReader {
  let parts = 0;
  return (scanner, graph, readVariable) => {
    for (let awaited = 1; awaited > 0; awaited--) {
      const key = scanner.key('the next part of an expression');
      checkSize(scanner, ++parts);
      const opcode = key === 'o' ? readOpcode(scanner) : undefined;
      if (key === 'v') readVariable();
      else if (!opcode) readConstant(scanner, key);
      scanner.endRecord();
      if (opcode) awaited += readOperandCount(scanner, opcode);
    }
    return graph.constant(0);
  };
}
