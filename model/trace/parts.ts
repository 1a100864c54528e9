import { fault, quote, type Source } from '../data/given.ts';
import { fold } from '../data/names.ts';
import { unknownName } from '../errors.ts';
import { listed } from '../wording.ts';
import type { Series } from './layout.ts';
import { NONE, type TableOptions } from './options.ts';
import { markOf, namesBookkeeping, namesGap, namesObjective } from './words.ts';

/** The part that each quantity plays in the loop. */
export interface Parts {
  readonly variables: readonly Series[];
  /** Of every variable, or of none. */
  readonly targets: ReadonlyMap<Series, Series>;
  /** Whether only a word such as "new" made them targets. */
  readonly mayBeMoves: boolean;
  readonly objective?: Series;
  readonly gaps: readonly Series[];
  readonly watched: readonly Series[];
}

const indexOf = ({ path }: Series): string => JSON.stringify(path.slice(1));

class Casting {
  constructor(
    readonly all: readonly Series[],
    readonly source: Source,
  ) {}

  /** A variable's name stands for all its elements. */
  named(wanted: string): Series[] {
    const by = (spell: (name: string) => string) =>
      this.all.filter(({ name, path }) => [name, path[0]].some((own) => spell(own) === spell(wanted)));
    const found = [by(String), by(fold)].find(({ length }) => length > 0);
    if (found) return found;
    throw this.fault(
      unknownName(
        'column',
        wanted,
        this.all.map(({ name }) => name),
      ),
    );
  }

  chosen(wanted: string | undefined, fits: (name: string) => boolean): Series[] {
    if (wanted !== undefined) return wanted === NONE ? [] : this.named(wanted);
    return this.all.filter(({ path }) => fits(path[0]));
  }

  paired(variables: readonly Series[], targets: readonly Series[]): [Series, Series][] {
    if (variables.length === 1 && targets.length === 1) return [[variables[0], targets[0]]];
    const byIndex = new Map(targets.map((target) => [indexOf(target), target]));
    return variables.map((variable) => {
      const target = byIndex.get(indexOf(variable));
      if (target) return [variable, target];
      throw this.fault(`${targets[0].path[0]} has no target for ${variable.name}.`);
    });
  }

  /** `price` and `price_target`, or the only variable and `target`. */
  pairedByName(free: readonly Series[]): [Series, Series][] {
    const marks = new Map(free.map((series) => [series, markOf(series.path)]));
    const plain = free.filter((series) => !marks.get(series)?.mark);
    const byStem = new Map(plain.toReversed().map((series) => [marks.get(series)?.stem, series]));
    const pairs = new Map<Series, Series>();
    for (const kind of ['next', 'target']) {
      for (const [target, { stem, mark }] of marks) {
        const variable = mark === kind && byStem.get(stem);
        if (variable) pairs.set(variable, target);
      }
    }
    const taken = new Set(pairs.values());
    const bare = free.filter((series) => /^targets?$/.test(fold(series.path[0])) && !taken.has(series));
    if (bare.length === 0) return [...pairs];
    const shape = new Set(bare.map(indexOf));
    const rivals = plain.filter(
      (one) => !pairs.has(one) && shape.has(indexOf(one)) && !namesBookkeeping(one.path[0]),
    );
    const names = [...new Set(rivals.map(({ path }) => path[0]))];
    if (names.length > 1) {
      const [{ path }] = bare;
      throw this.fault(
        `${quote(path[0])} could be the target of ${listed(names).replace(' and ', ' or ')}. Say which, as in --target ${names[0]}=${path[0]}.`,
      );
    }
    return [...pairs, ...this.paired(rivals, bare)];
  }

  fault(problem: string): Error {
    return fault({ source: this.source }, problem);
  }
}

export function partsOf(all: readonly Series[], source: Source, options: TableOptions): Parts {
  const casting = new Casting(all, source);
  const stated = Object.entries(options.targets ?? {}).flatMap(([variable, target]) =>
    casting.paired(casting.named(variable), casting.named(target)),
  );
  const given = options.variables?.flatMap((name) => casting.named(name));
  const claimed = new Set([...stated.flat(), ...(given ?? [])]);
  const gaps = casting.chosen(options.gap, namesGap).filter((one) => !claimed.has(one));
  const objectives = casting.chosen(options.objective, namesObjective).filter((one) => !claimed.has(one));
  if (options.objective !== undefined && objectives.length > 1)
    throw casting.fault(`${options.objective} has ${objectives.length} numbers, and an objective is one.`);
  // Beside x and y, z is only a third variable.
  const isAxis = ({ name }: Series) =>
    !options.objective && fold(name) === 'z' && all.some((one) => fold(one.name) === 'y');
  const objective = objectives.find((one) => !isAxis(one) && (options.objective || one.path.length === 1));

  const cast = new Set([...stated.flat(), ...gaps, objective]);
  const free = all.filter((series) => !cast.has(series));
  const guessed = casting.pairedByName(
    free.filter((one) => !given || claimed.has(one) || markOf(one.path).mark),
  );
  const pairs = new Map([...stated, ...guessed.filter(([, target]) => !claimed.has(target))]);
  const moving = free.filter(({ path }) => !namesBookkeeping(path[0]));
  const wanted = new Set(given ?? (pairs.size > 0 ? pairs.keys() : moving));
  // A table of nothing but bounds and gaps still shows how they moved.
  const variables = wanted.size > 0 ? all.filter((one) => wanted.has(one)) : objective ? [objective] : all;
  const targets = new Map(
    variables.flatMap((one) => (pairs.has(one) ? [[one, pairs.get(one) as Series] as const] : [])),
  );
  const lacking = variables.find((variable) => !targets.has(variable));
  if (lacking && targets.size > 0)
    throw casting.fault(
      `${lacking.name} has no target, and other variables have. Give it one with --target, or leave it out.`,
    );

  const used = new Set([...variables, ...targets.values(), objective]);
  return {
    variables,
    targets,
    mayBeMoves: stated.length === 0 && [...targets.values()].some(({ path }) => markOf(path).mark === 'next'),
    objective,
    gaps,
    watched: all.filter((series) => !used.has(series)),
  };
}
