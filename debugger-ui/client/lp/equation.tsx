import { Fragment } from 'preact';
import type { LpRow, Num, Term } from '../../protocol/index.ts';
import { numberText } from '../format.ts';

const DIGITS = 5;

/** Marked if it was different in the iteration before. */
export function Amount({ text, previous }: { text: string; previous: Num | undefined }) {
  return previous === undefined ? text : <mark title={`Was ${numberText(previous)}`}>{text}</mark>;
}

interface TermsProps {
  readonly terms: readonly Term[];
  /** How many there are in all. */
  readonly count: number;
  readonly constant?: Num;
}

export function Terms({ terms, count, constant = 0 }: TermsProps) {
  const all = constant === 0 ? terms : [...terms, { name: '', coefficient: constant }];
  if (all.length === 0) return <>0</>;
  return (
    <>
      {all.map(({ name, coefficient, previous }, k) => {
        const size = Math.abs(Number(coefficient));
        const sign = Number(coefficient) < 0 ? (k === 0 ? '−' : ' − ') : k === 0 ? '' : ' + ';
        const isImplied = size === 1 && previous === undefined && name !== '';
        return (
          <Fragment key={name}>
            {sign}
            {!isImplied && <Amount text={numberText(size, DIGITS)} previous={previous} />}
            {isImplied ? name : ` ${name}`}
          </Fragment>
        );
      })}
      {count > terms.length && <span class="muted"> + {count - terms.length} more</span>}
    </>
  );
}

/** A long row loses terms to the column's width, and never its limits. */
export function Equation({ row, onOpen }: { row: LpRow; onOpen: () => void }) {
  const { lower, upper } = row;
  const low = <Amount text={numberText(lower)} previous={row.previousLower} />;
  const high = <Amount text={numberText(upper)} previous={row.previousUpper} />;
  const [hasLow, hasHigh] = [typeof lower === 'number', typeof upper === 'number'];
  return (
    <button type="button" class="equation" tabIndex={-1} title={row.equation} onClick={onOpen}>
      {hasLow && hasHigh && lower !== upper && <span>{low} ≤ </span>}
      <span class="clip">
        <Terms terms={row.terms} count={row.termCount} />
      </span>
      {hasHigh && (
        <span>
          {lower === upper ? ' = ' : ' ≤ '}
          {high}
        </span>
      )}
      {hasLow && !hasHigh && <span> ≥ {low}</span>}
      {row.isBound && <span class="muted"> · made a bound by presolve</span>}
    </button>
  );
}
