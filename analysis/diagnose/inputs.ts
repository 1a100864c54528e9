import type { VariableKind } from '../../machine/state.ts';
import { flatten } from '../../model/values.ts';
import type { Course } from './course.ts';
import type { Pass } from './pass.ts';
import { figure, fromTo } from './wording.ts';

/** A number that a step had to work with. */
export interface Input {
  readonly name: string;
  readonly kind: VariableKind;
  readonly value: number;
  /** Its value in an earlier pass, if that was another. */
  readonly was?: number;
}

/**
 * The numbers of these kinds at the end of a run, with those that differ from `earlier` first.
 * With `reads`, only those that the step was seen to read.
 */
export function inputsOf(
  { state, history }: Course,
  kinds: readonly VariableKind[],
  reads: readonly string[] | undefined,
  earlier: Pass | undefined,
): Input[] {
  const before = earlier && history.stateAfter(earlier.iteration);
  const inputs = kinds.flatMap((kind) => {
    const read = Object.entries(state[kind]).filter(([name]) => reads?.includes(`${kind}.${name}`) ?? true);
    const { names, numbers } = flatten(Object.fromEntries(read), state.labels);
    const old = flatten(before?.[kind] ?? {}, state.labels);
    const oldValues = new Map(old.names.map((name, j) => [name, old.numbers[j]]));
    return names.map((name, j): Input => {
      const was = oldValues.get(name);
      return { name, kind, value: numbers[j], was: was === numbers[j] ? undefined : was };
    });
  });
  return [...inputs.filter(({ was }) => was !== undefined), ...inputs.filter(({ was }) => was === undefined)];
}

export const valueText = ({ name, value }: Input): string => `${name} = ${figure(value)}`;

export const changeText = ({ name, value, was = value }: Input): string =>
  `${name} went ${fromTo(was, value)}`;
