import { InputError, unknownName } from '../../model/errors.ts';

const PARTS = ['name', 'summary', 'revision', 'parameters', 'objection', 'move'];
const TYPES = ['number', 'integer', 'text', 'boolean'];
const OPTIONS = ['type', 'description', 'optional', 'default', 'above', 'atLeast', 'atMost'];

interface Unchecked {
  readonly name: unknown;
  readonly move: unknown;
  readonly revision?: number;
  readonly parameters?: { readonly [name: string]: { readonly type: string } };
}

/** A rule's module runs without a type check, and a misspelt part would quietly be left out. */
export function checkDefinition(definition: Unchecked): void {
  const { name, move, revision = 1, parameters = {} } = definition;
  if (typeof name !== 'string' || !/^[^\s:]+$/.test(name)) {
    throw new InputError('A rule needs a "name", with no space or colon in it.');
  }
  if (typeof move !== 'function') throw new InputError(`The rule ${name} needs a "move" function.`);
  if (!Number.isSafeInteger(revision) || revision < 1)
    throw new InputError(`The "revision" of the rule ${name} must be a whole number, 1 or more.`);
  const refuseUnknown = (what: string, given: object, known: readonly string[]): void => {
    const unknown = Object.keys(given).find((key) => !known.includes(key));
    if (unknown !== undefined) throw new InputError(unknownName(`${what} named`, unknown, known));
  };
  refuseUnknown('part of a rule', definition, PARTS);
  for (const [key, parameter] of Object.entries(parameters)) {
    if (!TYPES.includes(parameter?.type)) {
      throw new InputError(
        `The parameter "${key}" of the rule ${name} has the type "${parameter?.type}". Use one of ${TYPES.join(', ')}.`,
      );
    }
    refuseUnknown('option of a parameter', parameter, OPTIONS);
  }
}
