import { useLayoutEffect, useState } from 'preact/hooks';
import { useScene } from '../state/scene.ts';
import { useIteration } from '../state/use-iteration.ts';
import { bandAt, usePhases } from '../state/use-phases.ts';
import { Choices } from '../widgets/choices.tsx';
import { Search, Toggle } from '../widgets/filters.tsx';
import { Empty, ErrorNotice } from '../widgets/notices.tsx';
import { PresolveTable } from './presolve-table.tsx';
import { StepFacts } from './step-facts.tsx';
import { StepPath } from './step-path.tsx';
import { BoundsTable, PredictionsTable } from './step-tables.tsx';

const PARTS = [
  ['bounds', 'Step bounds'],
  ['rows', 'Predicted and actual'],
  ['presolve', 'Presolve'],
] as const;

/** The step that an algebraic run takes from this iteration, and how it turned out. */
export function StepView() {
  const { place, version, data, error } = useIteration();
  const phases = usePhases();
  const [part, setPart] = useState<(typeof PARTS)[number][0]>('bounds');
  const [search, setSearch] = useState('');
  const [binding, setBinding] = useState(false);
  const isAtPresolve = useScene().moment.type === 'model.presolved';
  useLayoutEffect(() => void (isAtPresolve && setPart('presolve')), [isAtPresolve]);

  if (!data) return <ErrorNotice error={error} />;
  const { step, iteration } = data;
  const band = bandAt(phases, iteration);
  const Table = { bounds: BoundsTable, rows: PredictionsTable, presolve: PresolveTable }[part];
  return (
    <>
      {(step || band) && (
        <div class="step">
          <StepPath />
          <StepFacts moment={data} phases={phases} />
        </div>
      )}
      <div class="strip row">
        <Choices label="Part of the step" options={PARTS} value={part} onChange={setPart} />
        <Search value={search} onChange={setSearch} />
        {part === 'bounds' && <Toggle label="Binding" value={binding} onChange={setBinding} />}
      </div>
      {step || part === 'presolve' ? (
        <Table {...{ place, version, search, binding }} />
      ) : (
        <Empty title={`Iteration ${iteration} has no ${band ? 'LP step' : 'step'}`}>
          <p>
            {band
              ? `The ${band.phase} phase has no step bounds, and predicts no rows.`
              : "The run has not passed this iteration's re-estimate step."}
          </p>
        </Empty>
      )}
    </>
  );
}
