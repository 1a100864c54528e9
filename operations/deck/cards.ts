import { stripVTControlCharacters } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { nearestName } from '../../model/errors.ts';
import { forEachLine } from '../../model/text.ts';
import { COMMANDS, type Command, commandAt, takesStep } from './commands.ts';

export interface Card {
  readonly line: number;
  readonly label?: string;
  /** Undefined on a card that was not understood. */
  readonly command?: Command;
  /** A title's text, or the label that the card may jump to. */
  readonly operand?: string;
  /** The position of the card with that label. */
  readonly target?: number;
}

export interface Fault {
  readonly line: number;
  readonly problem: string;
}

const LONGEST_QUOTE = 60;

const labelIn = (word: string): string => word.toUpperCase().replace(/:$/, '');

function operandOf(command: Command, text: string): string | undefined {
  if (command.does === 'title') return text.slice(command.name.length).trim();
  if (command.does === 'goTo') return labelIn(text.replace(/^GO ?TO ?/i, '').split(' ')[0]);
  if (!takesStep(command, 'test')) return undefined;
  return labelIn(/BRANCH TO ["'“‘]([^ "'”’]+)/i.exec(text)?.[1] ?? 'FINAL');
}

function guessAt(text: string): { advice: string; edits: number } {
  const typed = text.slice(0, LONGEST_QUOTE).toUpperCase();
  const names = COMMANDS.map(({ name }) => name);
  const begun = names.filter((name) => name.startsWith(typed));
  if (begun.length > 0)
    return { advice: `Give at least the first ten characters of ${begun.join(' or ')}.`, edits: 0 };
  const nearest = nearestName(typed, names) as string;
  return { advice: `Did you mean ${nearest}?`, edits: distance(typed, nearest) };
}

/** Figure 4.1 starts both labels and commands in the margin, so a word is a label if a command follows it. */
function readCard(text: string, line: number, faults: Fault[]): Card {
  const [first] = text.split(' ', 1);
  const rest = text.slice(first.length + 1);
  const unlabelled = commandAt(text);
  const labelled = unlabelled?.does === 'title' || unlabelled?.does === 'goTo' ? undefined : commandAt(rest);
  if (labelled) return { line, label: labelIn(first), command: labelled, operand: operandOf(labelled, rest) };
  if (unlabelled) return { line, command: unlabelled, operand: operandOf(unlabelled, text) };

  const [whole, afterLabel] = [guessAt(text), guessAt(rest)];
  const { advice } = rest !== '' && afterLabel.edits < whole.edits ? afterLabel : whole;
  faults.push({ line, problem: `"${text.slice(0, LONGEST_QUOTE)}" is not a command. ${advice}` });
  // Its first word may be a sound label, and jumps to it are then no fault of their own.
  return { line, label: rest === '' ? undefined : labelIn(first) };
}

function resolveJumps(cards: readonly Card[], faults: Fault[]): Card[] {
  const positions = new Map<string, number>();
  cards.forEach(({ label, line, command }, position) => {
    if (label === undefined) return;
    const earlier = cards[positions.get(label) ?? -1];
    if (!earlier?.command) positions.set(label, position);
    else if (command)
      faults.push({ line, problem: `The label ${label} is already on line ${earlier.line}.` });
  });
  const sound = cards.flatMap(({ label, command }) => (command && label !== undefined ? label : []));
  const someLabels = sound.slice(0, 100);
  return cards.map((card) => {
    const { line, command, operand } = card;
    if (operand === undefined || command?.does === 'title') return card;
    const target = positions.get(operand);
    if (target !== undefined) return { ...card, target };
    const nearest = nearestName(operand, someLabels);
    const advice =
      command?.does === 'goTo'
        ? nearest && ` Did you mean ${nearest}?`
        : ` ${command?.name} jumps there when the test passes.`;
    const problem =
      operand === '' ? 'GO TO needs a label.' : `No command has the label ${operand}.${advice ?? ''}`;
    faults.push({ line, problem });
    return card;
  });
}

/** One card for each line that is not blank or a comment. What is wrong with them is added to `faults`. */
export function readCards(text: string, faults: Fault[]): Card[] {
  const cards: Card[] = [];
  forEachLine(text, (content, line) => {
    // A deck copied from a terminal may bring its colours along.
    const words = stripVTControlCharacters(content)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim();
    if (words !== '' && !words.startsWith('*')) cards.push(readCard(words, line, faults));
  });
  return resolveJumps(cards, faults);
}
