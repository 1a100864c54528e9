import { type RunState, VARIABLE_KINDS } from '../../machine/state.ts';
import { findVariable, plainValues, variableNames } from '../../machine/variables.ts';
import { InputError, messageOf, unknownName } from '../../model/errors.ts';
import { type Formula, parseFormula } from '../../model/formula/formula.ts';
import { formatNumber } from '../../model/numbers.ts';
import type { Invariant } from './types.ts';

const MOST_SHOWN = 6;

type Read = Map<string, unknown>;

/** Whether it holds in this state. It notes each variable that it reads. */
type Test = (state: RunState, read: Read) => boolean;

export interface Watch {
  readonly name: string;
  /** How the invariant is broken in this state, if it is. */
  breach(state: RunState): string | undefined;
}

function unknown(invariant: string, name: string, state: RunState): InputError {
  const known = [
    'iteration',
    ...VARIABLE_KINDS.flatMap((kind) => Object.keys(state[kind])),
    ...variableNames(state),
  ];
  const problem = unknownName('variable', name, known);
  return new InputError(
    `The invariant "${invariant}" cannot be tested in iteration ${state.iteration}. ${problem} ` +
      'An invariant sees every kind of variable but the final ones.',
  );
}

function formulaTest(invariant: string, text: string): Test {
  let formula: Formula;
  try {
    formula = parseFormula(text);
  } catch (error) {
    throw new InputError(`In the invariant "${invariant}": ${messageOf(error)}`);
  }
  return (state, read) => {
    // All names first, since `a or b` would not look at a misspelt b.
    for (const name of formula.names) {
      const value = findVariable(state, name)?.value ?? (name === 'iteration' ? state.iteration : undefined);
      if (value === undefined) throw unknown(invariant, name, state);
      if (typeof value === 'object' || typeof value === 'string')
        throw new InputError(`In the invariant "${invariant}": ${name} is not a single number.`);
      read.set(name, Number(value));
    }
    return Boolean(formula.evaluate((name) => read.get(name) as number));
  };
}

function functionTest(invariant: string, holds: Exclude<Invariant, string>): Test {
  return (state, read) => {
    const variables = VARIABLE_KINDS.map((kind) => state[kind]);
    const values = { iteration: state.iteration, ...plainValues(variables, state.labels) };
    // A misspelt name would be undefined, and `!(undefined < 0)` would hold for ever.
    const view = new Proxy(values, {
      get: (_, name) => {
        if (typeof name === 'symbol' || name === 'toJSON') return Reflect.get(values, name);
        const value = name in values ? Reflect.get(values, name) : findVariable(state, name)?.value;
        if (value === undefined) throw unknown(invariant, name, state);
        read.set(name, value);
        return value;
      },
    });
    const verdict: unknown = holds(view);
    if (typeof verdict === 'boolean') return verdict;
    if (verdict instanceof Promise) verdict.catch(() => {});
    const given = verdict instanceof Promise ? 'a promise' : String(verdict);
    throw new InputError(`The invariant "${invariant}" must return true or false, not ${given}.`);
  };
}

function valuesText(read: Read): string {
  const numbers = [...read].filter(([, value]) => typeof value === 'number').slice(0, MOST_SHOWN);
  const texts = numbers.map(([name, value]) => `${name} is ${formatNumber(value as number, 15)}`);
  return texts.length === 0 ? '' : `, where ${texts.join(', ')}`;
}

export function watchOver(name: string, invariant: Invariant): Watch {
  if (typeof invariant !== 'string' && typeof invariant !== 'function')
    throw new InputError(`The invariant "${name}" must be a function or a formula.`);
  const test = typeof invariant === 'string' ? formulaTest(name, invariant) : functionTest(name, invariant);
  return {
    name,
    breach(state) {
      const read: Read = new Map();
      const where = () => `in iteration ${state.iteration}${valuesText(read)}`;
      try {
        return test(state, read) ? undefined : `The invariant "${name}" is broken ${where()}.`;
      } catch (error) {
        if (error instanceof InputError) throw error;
        return `The invariant "${name}" threw ${where()}: ${messageOf(error)}`;
      }
    },
  };
}
