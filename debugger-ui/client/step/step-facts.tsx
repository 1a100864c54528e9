import type { Moment, Phases, StepSummary } from '../../protocol/index.ts';
import { WhyNumber } from '../analysis/why-number.tsx';
import { numberText, sentenceCase } from '../format.ts';
import { Pin } from '../plots/pin.tsx';
import { bandAt, isCascaded } from '../state/use-phases.ts';
import { Icon } from '../widgets/icon.tsx';

/** The phase, and what became of the step. A phase with no LP has only its reason to give. */
export function StepFacts({ moment, phases }: { moment: Moment; phases: Phases }) {
  const { step, nextAdjustment, iteration } = moment;
  const band = bandAt(phases, iteration);
  const fate = nextAdjustment?.step;
  return (
    <dl class="facts strip">
      {band && (
        <>
          <dt>Phase</dt>
          <dd title={band.summary}>{band.phase}</dd>
        </>
      )}
      {step ? (
        <>
          <dt>Step</dt>
          <dd>
            {fate && (
              <p class={fate === 'accepted' ? 'good' : 'bad'}>
                <Icon name={fate === 'accepted' ? 'passed' : 'close'} /> {fate}
                {isCascaded(phases, iteration) && <span class="muted">, cascaded</span>}
              </p>
            )}
            {!fate && <span class="muted">{nextAdjustment ? 'no verdict' : 'not taken'}</span>}
          </dd>
          <LpStepFacts step={step} iteration={iteration} />
        </>
      ) : (
        <dd class="remark muted">{band?.summary}</dd>
      )}
      <dd class="remark">{nextAdjustment && sentenceCase(nextAdjustment.reason)}</dd>
    </dl>
  );
}

function LpStepFacts({ step, iteration }: { step: StepSummary; iteration: number }) {
  const unseen = [...step.zeroGradient.rows, ...step.zeroGradient.variables];
  return (
    <>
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
    </>
  );
}
