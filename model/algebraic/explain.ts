import { rounded } from '../numbers.ts';
import { FUNCTIONS, Op } from './operators.ts';
import { reacher } from './reach.ts';
import type { TapePlayer } from './tape-player.ts';

const SHOWN_DEPTH = 4;
const SHOWN_TERMS = 4;
const SHOWN_VARIABLES = 6;

const INFIX = new Map([
  [Op.Multiply, '*'],
  [Op.Divide, '/'],
  [Op.Power, '^'],
  [Op.Less, '<'],
  [Op.LessOrEqual, '<='],
  [Op.Equal, '=='],
]);
const CALLED = new Map<Op, string>([
  ...Object.entries(FUNCTIONS).map(([name, op]): [Op, string] => [op, name]),
  [Op.Atan2, 'atan2'],
  [Op.Logistic, 'logistic'],
  [Op.SignedPower, 'signpow'],
  [Op.Min, 'min'],
  [Op.Max, 'max'],
  [Op.If, 'if'],
]);

const short = (number: number): string => String(rounded(number, 6));
const bracketed = (text: string): string => (/ |^-|\^/.test(text) ? `(${text})` : text);

/** One operation as text, given the text of its operands. */
function write({ tape }: TapePlayer, slot: number, textOf: (operand: number) => string): string {
  const op: Op = tape.ops[slot];
  const [first, end] = [tape.starts[slot], tape.starts[slot + 1]];
  const parameter = tape.parameters[slot];
  const operands = Array.from(tape.operands.subarray(first, Math.min(end, first + SHOWN_TERMS)), textOf);
  if (CALLED.has(op)) return `${CALLED.get(op)}(${operands.join(', ')})`;
  if (INFIX.has(op)) return operands.map(bracketed).join(` ${INFIX.get(op)} `);
  if (op === Op.Exponential) return `${bracketed(short(parameter))}^${bracketed(operands[0])}`;
  if (op !== Op.Sum) return `${bracketed(operands[0])}^${op === Op.Square ? 2 : short(parameter)}`;
  const terms = operands.map((text, k) => {
    const weight = tape.weights[first + k];
    if (weight === 1) return text;
    return `${weight === -1 ? '-' : `${short(weight)} * `}${bracketed(text)}`;
  });
  if (end - first > SHOWN_TERMS) terms.push('…');
  if (parameter !== 0) terms.push(short(parameter));
  return terms.join(' + ').replaceAll(' + -', ' - ');
}

function formula(player: TapePlayer, slot: number, names: readonly string[], depth: number): string {
  const { variables, firstOperation, parameters } = player.tape;
  if (slot < variables.length) return names[variables[slot]];
  if (slot < firstOperation) return short(parameters[slot]);
  return depth === 0 ? '…' : write(player, slot, (operand) => formula(player, operand, names, depth - 1));
}

/** Follows an undefined value down to the operation whose own operands are sound. */
function findUndefined({ tape, values }: TapePlayer, output: number): number {
  for (let slot = output; ; ) {
    let inputs = Array.from(tape.operands.subarray(tape.starts[slot], tape.starts[slot + 1]));
    if (tape.ops[slot] === Op.If) inputs = [inputs[0], inputs[values[inputs[0]] !== 0 ? 1 : 2]];
    const cause = inputs.find((input) => input >= tape.firstOperation && Number.isNaN(values[input]));
    if (cause === undefined) return slot;
    slot = cause;
  }
}

/** The operation at which a reverse sweep turns a finite adjoint into one that reaches a variable as not finite. */
function findSteep(player: TapePlayer, output: number): number {
  const { starts, operands, ops, variables } = player.tape;
  const adjoints = new Float64Array(ops.length);
  const causes = new Int32Array(ops.length).fill(-1);
  adjoints[output] = 1;
  for (let slot = output; slot >= variables.length; slot--) {
    if (adjoints[slot] === 0) continue;
    player.passDown(slot, adjoints);
    for (const operand of operands.subarray(starts[slot], starts[slot + 1])) {
      if (causes[operand] >= 0 || Number.isFinite(adjoints[operand])) continue;
      causes[operand] = causes[slot] >= 0 ? causes[slot] : slot;
      if (operand < variables.length) return causes[operand];
    }
  }
  return output;
}

/** Names the sub-expression of `output` that has no finite value or slope at the player's point. */
export function explainOutput(player: TapePlayer, output: number, names: readonly string[]): string {
  const { tape, values } = player;
  const lacksValue = Number.isNaN(values[output]);
  const slot = lacksValue ? findUndefined(player, output) : findSteep(player, output);
  const inputs = reacher(tape, () => true)(slot).filter((input) => input < tape.variables.length);
  const shown = Array.from(
    inputs.subarray(0, SHOWN_VARIABLES),
    (input) => `${names[tape.variables[input]]} = ${short(values[input])}`,
  );
  if (inputs.length > SHOWN_VARIABLES) shown.push('…');
  return (
    `${formula(player, slot, names, SHOWN_DEPTH)} has no finite ${lacksValue ? 'value' : 'slope'}: ` +
    `it is ${write(player, slot, (operand) => short(values[operand]))}` +
    (shown.length > 0 ? ` at ${shown.join(', ')}` : '')
  );
}
