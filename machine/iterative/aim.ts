import { type Criterion, pairElements } from '../../model/criteria.ts';
import { flatten, isList, numbersOf, unflatten, type Value, type Values } from '../../model/values.ts';
import type { Aim } from '../events.ts';

/** `given` with its records in the order of `template`'s, since rules pair the two by position. */
export function aligned(step: string, name: string, template: Value, given: Value | undefined): Value {
  if (given === undefined) throw new Error(`"${step}" gives no value for the iterative variable ${name}.`);
  const misfit = () => new Error(`"${step}" must give ${name} the shape that "initial" gave it.`);
  const element = (key: string | number): string => (name === '' ? String(key) : `${name}[${key}]`);
  if (typeof template === 'number' || typeof given === 'number') {
    if (typeof template !== typeof given) throw misfit();
    return given;
  }
  if (isList(template) || isList(given)) {
    if (!isList(template) || !isList(given) || template.length !== given.length) throw misfit();
    if (template instanceof Float64Array && given instanceof Float64Array) return given;
    return Array.from(template, (item: Value, i) => aligned(step, element(i), item, given[i] as Value));
  }
  const extra = Object.keys(given).find((key) => !Object.hasOwn(template, key));
  if (extra !== undefined)
    throw new Error(`"${step}" gives ${element(extra)}, which is not an iterative variable.`);
  const member = (key: string) => (Object.hasOwn(given, key) ? (given as Values)[key] : undefined);
  return Object.fromEntries(
    Object.entries(template as Values).map(([key, item]) => [
      key,
      aligned(step, element(key), item, member(key)),
    ]),
  );
}

/**
 * For a model that states neither targets nor residuals: each variable follows the criterion of its own
 * name, or the only criterion, and is taken to raise the value tested there.
 */
function impliedResiduals(iterative: Values, criteria: { readonly [name: string]: Criterion }): Values {
  const [variables, names] = [Object.keys(iterative), Object.keys(criteria)];
  const residuals = variables.flatMap((variable) => {
    const name = variables.length === 1 && names.length === 1 ? names[0] : variable;
    const elements = Object.hasOwn(criteria, name) ? pairElements(name, criteria[name]) : undefined;
    const own = flatten({ [name]: iterative[variable] }).names;
    const position = new Map(elements?.names.map((element, i) => [element, i]));
    if (!elements || own.some((element) => !position.has(element))) {
      throw new Error(
        `nothing says how far off ${variable} is. Give the model a "targets" or "residuals" step.`,
      );
    }
    return own
      .map((element) => position.get(element) as number)
      .map((i) => elements.goals[i] - elements.values[i]);
  });
  return unflatten(iterative, residuals);
}

export function aimOf(
  iterative: Values,
  criteria: { readonly [name: string]: Criterion },
  given: { readonly targets?: Values; readonly residuals?: Values },
): Aim {
  const targets = given.targets && (aligned('targets', '', iterative, given.targets) as Values);
  if (given.residuals)
    return { residuals: aligned('residuals', '', iterative, given.residuals) as Values, targets };
  if (!targets) return { residuals: impliedResiduals(iterative, criteria) };
  const [point, goal] = [numbersOf(iterative), numbersOf(targets)];
  const gaps = new Float64Array(point.length);
  for (let i = 0; i < gaps.length; i++) gaps[i] = goal[i] - point[i];
  return { residuals: unflatten(iterative, gaps), targets };
}
