import type { Num } from '../../protocol/index.ts';
import { NONE, numberText } from '../format.ts';
import { go } from '../state/address.ts';

export const askWhy = (name: string, at: number): void => go({ why: name, whyAt: at });

interface WhyNumberProps {
  /** As `why` takes it, such as `postLp.octane` or `row.LIMITGAS`. */
  readonly name: string;
  readonly at: number;
  readonly value: Num | null | undefined;
  readonly digits?: number;
  /** In a windowed table, the table's own keys reach it instead. */
  readonly tabbable?: boolean;
}

/** A number that says where it came from when it is clicked. */
export function WhyNumber({ name, at, value, digits, tabbable }: WhyNumberProps) {
  if (value === null || value === undefined) return <span class="muted">{NONE}</span>;
  return (
    <button
      type="button"
      class="number"
      title={`${value}\nWhy?`}
      tabIndex={tabbable ? 0 : -1}
      onClick={() => askWhy(name, at)}
    >
      {numberText(value, digits)}
    </button>
  );
}
