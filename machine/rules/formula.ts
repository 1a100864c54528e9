import { InputError, unknownName } from '../../model/errors.ts';
import { type Formula, parseFormula } from '../../model/formula/formula.ts';
import { FormulaError } from '../../model/formula/syntax.ts';
import { defineRule, type ModelOutline, type Situation } from './rule.ts';

type Given = Situation<unknown, unknown>;

/** The rule's own words, about the variable being moved. A model's name hides one, but never `$word`. */
const WORDS = new Map<string, (situation: Given, i: number) => number>([
  ['value', ({ point }, i) => point[i]],
  ['residual', ({ residual }, i) => residual[i]],
  ['target', ({ target }, i) => target?.[i] ?? Number.NaN],
  ['lastValue', ({ history, point }, i) => (history.at(-1)?.point ?? point)[i]],
  ['lastResidual', ({ history, residual }, i) => (history.at(-1)?.residual ?? residual)[i]],
  ['lower', ({ lower }, i) => lower[i]],
  ['upper', ({ upper }, i) => upper[i]],
  ['iteration', ({ iteration }) => iteration],
]);

/** Tells apart variables of two kinds that share a name, as in `lp.price`. */
const KIND = /^(data|iterative|reestimated|lp|postLp)\./;

const wordFor = (name: string) => WORDS.get(name.replace(/^\$/, ''));

/** A formula for the variables called `subject`, or for all the rest. */
interface Clause {
  readonly subject?: string;
  readonly formula: Formula;
}

/** Reads `a = …; b = …`. Blanks stand in for what precedes each formula, so that columns stay true. */
function readClauses(text: string): Clause[] {
  const pieces = [...text.matchAll(/(?:\[[^\]]*\]?|"[^"]*"?|'[^']*'?|[^;])+/g)].filter(([piece]) =>
    piece.trim(),
  );
  if (pieces.length === 0) return [{ formula: parseFormula('') }];
  return pieces.map(({ 0: piece, index }) => {
    const [head = '', subject] = /^\s*([\p{L}\p{N}_$.]+(?:\[[^\]]*\])*)\s*=(?!=)/u.exec(piece) ?? [];
    return { subject, formula: parseFormula(' '.repeat(index + head.length) + piece.slice(head.length)) };
  });
}

/** `weight[rich]` as `weight` and `[rich]`. */
function split(name: string): [variable: string, subscript: string] {
  const bracket = name.indexOf('[');
  return bracket < 0 ? [name, ''] : [name.slice(0, bracket), name.slice(bracket)];
}

function clauseFor(name: string, clauses: readonly Clause[]): Clause | undefined {
  const about = (subject?: string) => clauses.find((clause) => clause.subject === subject);
  return about(name) ?? about(split(name)[0]) ?? about(undefined);
}

function check(clauses: readonly Clause[], model: ModelOutline): void {
  const { names, hasTargets } = model;
  const subjects = new Set(names.flatMap((name) => [name, split(name)[0]]));
  clauses.forEach(({ subject }, k) => {
    if (subject !== undefined && !subjects.has(subject)) {
      throw new InputError(unknownName('iterative variable', subject, subjects));
    }
    if (clauses.findIndex((clause) => clause.subject === subject) < k) {
      throw new InputError(`There are two formulas for ${subject ?? 'every variable'}. Keep one.`);
    }
  });
  // Read only for a name that needs it, since learning the model's names can take an iteration.
  let known: ReadonlySet<string> | undefined;
  for (const moved of names) {
    const formula = clauseFor(moved, clauses)?.formula;
    for (const name of formula?.names ?? []) {
      const word = wordFor(name);
      if (word && (hasTargets || word !== WORDS.get('target'))) continue;
      known ??= new Set(model.variables);
      const bare = name.replace(KIND, '');
      if (known.has(name) || known.has(bare) || known.has(bare + split(moved)[1])) continue;
      const column = formula?.columnOf(name) ?? 1;
      if (word) throw new FormulaError('This model has no "targets" step. Use "residual".', column);
      if (known.size > 0) {
        throw new FormulaError(unknownName('variable', name, [...known, ...WORDS.keys()]), column);
      }
    }
  }
}

/** How to read a name while moving the i-th variable. */
function readerOf(name: string, situation: Given, sample: number): (i: number) => number {
  const attempt = (flatName: string): number | undefined => {
    try {
      return situation.valueOf(flatName);
    } catch {
      return undefined;
    }
  };
  const whole = attempt(name);
  if (whole !== undefined) return () => whole;
  const element = (i: number): string => name + split(situation.names[i])[1];
  if (attempt(element(sample)) !== undefined) return (i) => situation.valueOf(element(i));
  const word = wordFor(name);
  return word ? (i) => word(situation, i) : () => situation.valueOf(name);
}

export const formula = defineRule({
  name: 'formula',
  summary: 'Your own expression for the next value',
  parameters: {
    next: {
      type: 'text',
      description: `The next value, from the model's names and ${[...WORDS.keys()].join(', ')}`,
    },
  },
  objection(model, { next }) {
    try {
      check(readClauses(next), model);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  },
  move(situation) {
    const { parameters, point, names } = situation;
    const clauses = readClauses(parameters.next);
    const readers = new Map<string, (i: number) => number>();
    const next = point.map((value, i) => {
      const lookUp = (name: string): number => {
        const key = `${split(names[i])[0]} ${name}`;
        const read = readers.get(key) ?? readerOf(name, situation, i);
        readers.set(key, read);
        return read(i);
      };
      const result = clauseFor(names[i], clauses)?.formula.evaluate(lookUp) ?? value;
      if (!Number.isFinite(result)) {
        const inputs = clauseFor(names[i], clauses)?.formula.names.map((name) => `${name} = ${lookUp(name)}`);
        throw new InputError(
          `The formula gives ${result} for ${names[i]}, from ${inputs?.join(', ') || 'constants'}.`,
        );
      }
      return result;
    });
    return { point: next, reason: `by the formula ${parameters.next}` };
  },
});
