import { formatNumber } from '../../../model/numbers.ts';

/** Text that is HTML already. Only `html` makes it, so any plain string is known to need escaping. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
/** Controls, and the marks that reverse the text after them, could make a name read as another. */
const DECEPTIVE = /[^\P{Cc}\t\r\n]|[\u202A-\u202E\u2066-\u2069]/gu;

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(textOf).join('');
  if (content === false || content === null || content === undefined) return '';
  return String(content)
    .replace(/[&<>"']/g, (character) => ENTITIES[character])
    .replace(DECEPTIVE, '\uFFFD');
}

export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + textOf(contents[i - 1]) + part));
}

/** A column that holds numbers is aligned to the right. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Content {
  if (rows.length === 0) return undefined;
  const align = headings.map(
    (_, j) => rows.some((row) => typeof row[j] === 'number') && html` class="number"`,
  );
  const cell = (content: Content, j: number) =>
    html`<td${align[j]}>${typeof content === 'number' ? formatNumber(content, 10) : content}</td>`;
  return html`<div class="scroll"><table>
<thead><tr>${headings.map((heading, j) => html`<th scope="col"${align[j]}>${heading}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map(cell)}</tr>\n`)}</tbody></table></div>`;
}

const MOST_ROWS_UNFOLDED = 50;

/** A long table starts folded, so that it does not bury the sections after it. */
export function foldedTable(
  what: string,
  headings: readonly string[],
  rows: readonly (readonly Content[])[],
): Content {
  if (rows.length <= MOST_ROWS_UNFOLDED) return table(headings, rows);
  return html`<details><summary>All ${rows.length} ${what}</summary>${table(headings, rows)}</details>`;
}

export function facts(pairs: readonly (readonly [string, Content])[]): Markup {
  const given = pairs.filter(([, value]) => value !== undefined && value !== '' && value !== false);
  return html`<dl>${given.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

export const code = (text: string): Markup => html`<code>${text}</code>`;
