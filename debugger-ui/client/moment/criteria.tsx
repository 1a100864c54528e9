import { WhyNumber } from '../analysis/why-number.tsx';
import { digitsToTell, numberText } from '../format.ts';
import { useScene } from '../state/scene.ts';
import { Icon } from '../widgets/icon.tsx';

const RELATIONS = { atLeast: '≥', atMost: '≤', near: '≈' } as const;

/** Before an iteration's test, the last test's rows stay, so that the view does not jump at each step. */
export function Criteria() {
  const { criteria, previousCriteria, iteration } = useScene().moment;
  const tested = criteria.length > 0;
  const [verdicts, at] = tested ? [criteria, iteration] : [previousCriteria, iteration - 1];
  if (verdicts.length === 0) return <span class="muted">Not made yet</span>;
  return (
    <ul class={tested ? 'criteria' : 'criteria muted'} aria-label="Criteria">
      {verdicts.map(({ name, kind, passed, value, goal, distance, tolerance, worst, untestedIn }) =>
        untestedIn ? (
          <li key={name} class="muted">
            <span>–</span>
            <span class="clip">{name}</span>
            <span class="clip">not tested</span>
            <span>in the {untestedIn} phase</span>
          </li>
        ) : (
          <li key={name}>
            <span class={tested ? (passed ? 'good' : 'bad') : undefined}>
              <Icon name={passed ? 'passed' : 'close'} /> {passed ? 'pass' : 'fail'}
            </span>
            <span class="clip" title={worst ?? name}>
              {worst?.startsWith(`${name}[`) ? worst : name}
              {worst && !worst.startsWith(`${name}[`) && <span class="muted"> at {worst}</span>}
            </span>
            <span class="clip">
              <WhyNumber
                name={`criterion.${name}`}
                at={at}
                value={value}
                digits={passed ? 7 : digitsToTell(value, goal)}
                tabbable
              />{' '}
              <span class="muted">
                wanted {RELATIONS[kind]} {numberText(goal, passed ? 7 : digitsToTell(value, goal))}
              </span>
            </span>
            <span class="muted" title={`The tolerance is ${numberText(tolerance)}`}>
              {!tested && `at iteration ${at}, `}off by {numberText(distance, 3)}
            </span>
          </li>
        ),
      )}
    </ul>
  );
}
