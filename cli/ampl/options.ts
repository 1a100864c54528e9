import { InputError, unknownName } from '../../model/errors.ts';
import { parseNumber } from '../../model/numbers.ts';
import type { RunOptions } from '../../operations/options.ts';

export const OPTIONS_VARIABLE = 'relinear_options';

export interface AmplOptions extends RunOptions {
  readonly store?: string;
  /** Above 0, print a line for each iteration. */
  readonly outlev?: number;
  /** Callers pass it to ask for a `.sol` file, which is written anyway. */
  readonly wantsol?: number;
}

/** Each option's own keyword, then what other solvers call it. */
export const KEYWORDS = {
  // Pyomo keeps "solver" for itself.
  solver: ['solver', 'lp_solver'],
  rule: ['rule'],
  store: ['store'],
  name: ['name'],
  maxIterations: ['max_iterations', 'max_iter', 'maxit', 'iterlim', 'iteration_limit'],
  timeLimit: ['time_limit', 'timelim', 'max_time', 'max_cpu_time', 'max_wall_time'],
  tolerance: ['tolerance', 'tol'],
  starts: ['starts'],
  seed: ['seed'],
  workers: ['workers', 'threads'],
  outlev: ['outlev', 'print_level'],
  wantsol: ['wantsol'],
} satisfies { [option in keyof AmplOptions]: string[] };
const TAKES_TEXT = ['solver', 'rule', 'store', 'name'];

const plain = (keyword: string): string => keyword.toLowerCase().replace(/[-_]/g, '');

function optionOf(keyword: string, value: string | undefined): [string, string | number] {
  const [option] =
    Object.entries(KEYWORDS).find(([, known]) => known.map(plain).includes(plain(keyword))) ?? [];
  if (option === undefined) {
    const own = Object.values(KEYWORDS).map(([first]) => first);
    throw new InputError(
      `${unknownName('option', keyword, Object.values(KEYWORDS).flat())} The options are ${own.join(', ')}.`,
    );
  }
  const text = value?.replace(/^(["'])(.*)\1$/s, '$2').trim();
  if (!text) throw new InputError(`The option ${keyword} has no value. Write ${keyword}=VALUE.`);
  if (TAKES_TEXT.includes(option)) return [option, text];
  const number = parseNumber(text);
  if (number === undefined) throw new InputError(`The option ${keyword} needs a number, not "${text}".`);
  return [option, number];
}

/** `key=value`, `key = value` or `key value`, with quotes round a value that holds spaces. */
function inText(text: string): [string, string | number][] {
  const pair = /([^\s=]+|=)\s*=?\s*("[^"]*"|'[^']*'|\S+)?/g;
  return Array.from(text.matchAll(pair), ([, keyword, value]) => optionOf(keyword, value));
}

/** Words of the command line win over the environment variable, and later ones over earlier. */
export function parseAmplOptions(words: readonly string[], environment = ''): AmplOptions {
  const options = inText(environment);
  for (let k = 0; k < words.length; k++) {
    // A shell has already removed the quotes, so all that follows the first "=" is the value.
    const [, keyword, value] = /^(.*?)\s*=(.*)$/s.exec(words[k]) ?? [];
    if (keyword !== undefined) options.push(optionOf(keyword, value));
    else if (/\s/.test(words[k])) options.push(...inText(words[k]));
    else options.push(optionOf(words[k], words[++k]));
  }
  return Object.fromEntries(options);
}
