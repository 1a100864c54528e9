import { useState } from 'preact/hooks';
import { WhyNumber } from '../analysis/why-number.tsx';
import { numberText, sentenceCase } from '../format.ts';
import { Pin } from '../plots/pin.tsx';
import { useIteration } from '../state/use-iteration.ts';
import { Choices } from '../widgets/choices.tsx';
import { Search, Toggle } from '../widgets/filters.tsx';
import { Icon } from '../widgets/icon.tsx';
import { Empty, ErrorNotice } from '../widgets/notices.tsx';
import { StepPath } from './step-path.tsx';
import { BoundsTable, PredictionsTable } from './step-tables.tsx';

const PARTS = [
  ['bounds', 'Step bounds'],
  ['rows', 'Predicted and actual'],
] as const;

/** The step that an algebraic run takes from this iteration, and how it turned out. */
export function StepView() {
  const { place, version, data, error } = useIteration();
  const [part, setPart] = useState<(typeof PARTS)[number][0]>('bounds');
  const [search, setSearch] = useState('');
  const [binding, setBinding] = useState(false);

  if (!data) return <ErrorNotice error={error} />;
  const { step, nextAdjustment, iteration } = data;
  if (!step) {
    return (
      <Empty title={`Iteration ${iteration} has no step`}>
        <p>The run has not passed this iteration's re-estimate step.</p>
      </Empty>
    );
  }
  const fate = nextAdjustment?.step;
  const unseen = [...step.zeroGradient.rows, ...step.zeroGradient.variables];
  const tableProps = { place, version, search, binding };
  return (
    <>
      <div class="step">
        <StepPath />
        <dl class="facts strip">
          <dt>Step</dt>
          <dd>
            {fate && (
              <p class={fate === 'accepted' ? 'good' : 'bad'}>
                <Icon name={fate === 'accepted' ? 'passed' : 'close'} /> {fate}
              </p>
            )}
            {!fate && <span class="muted">{nextAdjustment ? 'not tried' : 'not taken'}</span>}
          </dd>
          <dt title="The fall in the merit function that the step promised">Predicted gain</dt>
          <dd>
            <WhyNumber
              name="postLp.predictedReduction"
              at={iteration}
              value={step.predictedReduction}
              digits={4}
              tabbable
            />
          </dd>
          <dt title="The fall in the merit function that the step gave">Actual gain</dt>
          <dd>
            <WhyNumber
              name="postLp.actualReduction"
              at={iteration}
              value={step.actualReduction}
              digits={4}
              tabbable
            />
            {step.actualReduction !== null && Number(step.predictedReduction) > 0 && (
              <span class="muted">
                {' '}
                · ratio {numberText(Number(step.actualReduction) / Number(step.predictedReduction), 2)}
              </span>
            )}
          </dd>
          <dt>Penalty</dt>
          <dd class="row">
            <WhyNumber name="reestimated.penalty" at={iteration} value={step.penalty} digits={4} tabbable />
            <Pin series="reestimated:penalty" />
          </dd>
          <dt>Step bounds</dt>
          <dd>
            {step.binding} of {step.stepBounds} bind
          </dd>
          <dt>Slacks in use</dt>
          <dd>{step.slacksInUse}</dd>
          {unseen.length > 0 && (
            <>
              <dt title="The LP cannot see these here">No slope</dt>
              <dd class="clip" title={unseen.join(', ')}>
                {unseen.join(', ')}
              </dd>
            </>
          )}
          <dd class="remark">{nextAdjustment && sentenceCase(nextAdjustment.reason)}</dd>
        </dl>
      </div>
      <div class="strip row">
        <Choices label="Part of the step" options={PARTS} value={part} onChange={setPart} />
        <Search value={search} onChange={setSearch} />
        {part === 'bounds' && <Toggle label="Binding" value={binding} onChange={setBinding} />}
      </div>
      {part === 'bounds' ? <BoundsTable {...tableProps} /> : <PredictionsTable {...tableProps} />}
    </>
  );
}
