import type { CheckResult, OutcomeMap } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { countText, numberText } from '../format.ts';
import { atIteration } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { openRun } from '../state/travel.ts';
import { useKept } from '../state/use-kept.ts';
import { useRequest } from '../state/use-request.ts';
import { useTask } from '../state/use-task.ts';
import { Budget, useMaxPasses } from '../widgets/budget.tsx';
import { Toggle } from '../widgets/filters.tsx';
import { Icon } from '../widgets/icon.tsx';
import { Empty, ErrorNotice } from '../widgets/notices.tsx';
import { submitTo, TaskButton } from '../widgets/task-button.tsx';
import { firstQuantities } from './first-quantities.ts';
import { MAP_SIZE, MapGrid } from './map-grid.tsx';
import { type Plan, propertiesOf, rangeOf, variedFrom } from './plan.ts';
import { VariedField } from './varied-field.tsx';

/** Does the model converge from other starts, with other data? A map shows where, and a check hunts for where not. */
export function CheckView() {
  const { run, moment } = useScene();
  const [typed, kept] = useKept<Plan | undefined>('check', undefined);
  const first = useRequest(typed ? undefined : () => firstQuantities(run), []);
  const [map, check] = [useTask<OutcomeMap>('map'), useTask<CheckResult>('check')];
  const [mapped, keptAxes] = useKept('axes', { x: '', y: '' });
  const maxPasses = useMaxPasses('check');

  if (!typed && !first.data) return <ErrorNotice error={first.error} />;
  const [x, y] = [0, 1].map((k) => variedFrom(first.data?.[k]));
  const plan = typed ?? { x, y, within: '', invariant: '', sameAnswer: false };
  const edit = (change: Partial<Plan>): void => kept.set({ ...(kept.value ?? plan), ...change });

  const drawMap = () =>
    map.start((subject, signal) => {
      if (!plan.x.name || !plan.y.name) throw new Error('A map needs two quantities.');
      const [across, up] = [plan.x, plan.y].map((axis) => ({ name: axis.name, range: rangeOf(axis) }));
      keptAxes.set({ x: across.name, y: up.name });
      return api(
        'POST /api/map',
        { ...subject, ...propertiesOf(plan), x: across, y: up, size: MAP_SIZE, maxPasses },
        signal,
      );
    });
  const hunt = () =>
    check.start((subject, signal) => {
      const ranges = [plan.x, plan.y].filter(({ name }) => name).map((axis) => [axis.name, rangeOf(axis)]);
      const vary = ranges.length > 0 ? Object.fromEntries(ranges) : undefined;
      return api('POST /api/check', { ...subject, ...propertiesOf(plan), vary, maxPasses }, signal);
    });
  const cost = {
    within: /^\s*[1-9]\d*\s*$/.test(plan.within) ? Number(plan.within) : undefined,
    sameAnswer: plan.sameAnswer,
  };
  const cells = map.result?.cells ?? map.cells;

  return (
    <div class="sheet stack check">
      <form class="stack" onSubmit={submitTo(drawMap)}>
        <VariedField axis="across" value={plan.x} onChange={(edited) => edit({ x: edited })} />
        <VariedField axis="up" value={plan.y} onChange={(edited) => edit({ y: edited })} />
        <div class="row">
          <span class="lead">Within</span>
          <input
            size={3}
            inputMode="numeric"
            aria-label="Within how many iterations"
            placeholder={String(moment.settings.maxIterations)}
            value={plan.within}
            onInput={({ currentTarget }) => edit({ within: currentTarget.value })}
          />
          iterations, keeping
          <input
            class="grow"
            aria-label="Invariant"
            placeholder="a condition true (optional)"
            spellcheck={false}
            value={plan.invariant}
            onInput={({ currentTarget }) => edit({ invariant: currentTarget.value })}
          />
          <Toggle
            label="Same answer from every start"
            value={plan.sameAnswer}
            onChange={(sameAnswer) => edit({ sameAnswer })}
          />
        </div>
        <div class="row">
          <TaskButton task={map} primary>
            Map the outcomes
          </TaskButton>
          <TaskButton task={check} onStart={hunt}>
            Hunt for a failing case
          </TaskButton>
        </div>
        <Budget
          purpose="check"
          work={[
            { label: 'Map: ', of: 'map', size: MAP_SIZE, ...cost },
            { label: 'Hunt: ', of: 'check', ...cost },
          ]}
        />
      </form>
      <ErrorNotice error={map.error ?? check.error} />
      {check.result && <Report result={check.result} />}
      {map.result?.outOfPasses && (
        <p role="status" class="bad">
          The passes ran out, so the map is not finished.
        </p>
      )}
      {cells && <MapGrid {...mapped} cells={cells} />}
      {!cells && !check.result && (
        <Empty title="Will it converge next time?">
          <p>
            A map runs the model on a grid of starts, data or rule parameters. A hunt draws cases at random,
            and shrinks the first that fails to a simple one.
          </p>
        </Empty>
      )}
    </div>
  );
}

function Report({ result }: { result: CheckResult }) {
  const { ok, run, seed, cases, iterations, counterexample, outOfPasses } = result;
  if (!counterexample || run === null) {
    return (
      <p role="status">
        <strong class={ok ? 'good' : 'bad'}>
          <Icon name={ok ? 'passed' : 'warning'} />{' '}
          {ok ? 'All' : outOfPasses ? 'Out of passes after' : 'Stopped after'} {countText(cases, 'case')}{' '}
          {ok && 'passed'}
        </strong>
        {iterations && `, in ${iterations.least} to ${countText(iterations.most, 'iteration')}`}.{' '}
        <span class="muted">Seed {seed}</span>
      </p>
    );
  }
  const { values, message, iteration, reference } = counterexample;
  const changes = Object.entries(values).map(([name, value]) => `${name} = ${numberText(value)}`);
  const open = () =>
    openRun(run, {
      ...atIteration(iteration),
      view: undefined,
      compare: reference ? [reference] : undefined,
    });
  return (
    <div class="row" role="status">
      <p class="grow">
        <strong class="bad">
          <Icon name="warning" /> It fails{' '}
          {changes.length > 0 ? `with ${changes.join(', ')}` : 'as it stands'}.
        </strong>{' '}
        {message} <span class="muted">Seed {seed}</span>
      </p>
      <button type="button" class="button" onClick={open}>
        Open this case
      </button>
    </div>
  );
}
