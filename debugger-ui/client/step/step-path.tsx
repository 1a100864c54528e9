import { useState } from 'preact/hooks';
import { api } from '../api.ts';
import { PathFigure } from '../plots/path-figure.tsx';
import { describeKey } from '../plots/series-names.ts';
import { adjust } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { useRequest } from '../state/use-request.ts';
import { NameInput } from '../widgets/name-input.tsx';

const SUGGESTED = 50;

/** A run that begins with no LP has no step bounds to tell the non-linear variables by. */
async function firstVariables(run: string): Promise<readonly { name: string }[]> {
  const query = { run, iteration: 0, limit: 2 };
  const { rows } = await api('GET /api/step/bounds', query);
  return rows.length > 0 ? rows : (await api('GET /api/variables', { ...query, kind: ['iterative'] })).rows;
}

/** The path of two variables. It opens on the first two that are not linear. */
export function StepPath() {
  const { address, run } = useScene();
  const { data } = useRequest(() => firstVariables(run.run), []);
  if (!data) return <div class="figure path" />;
  const [first, second] = data.map(({ name }) => `iterative:${name}`);
  const x = address.x ?? first ?? 'distance';
  const y = address.y ?? second ?? 'objective';
  return (
    <PathFigure x={x} y={y}>
      <Axis label="Variable up" series={y} onChoose={(series) => adjust({ y: series })} />
      <span class="muted">against</span>
      <Axis label="Variable across" series={x} onChoose={(series) => adjust({ x: series })} />
    </PathFigure>
  );
}

interface AxisProps {
  readonly label: string;
  readonly series: string;
  readonly onChoose: (series: string) => void;
}

/** Takes a name as soon as what is typed is one. */
function Axis({ label, series, onChoose }: AxisProps) {
  const { run } = useScene();
  const [typed, setTyped] = useState<string>();
  const suggest = async (): Promise<string[]> => {
    const query = {
      run: run.run,
      kind: ['iterative' as const],
      search: typed || undefined,
      limit: SUGGESTED,
    };
    const { rows } = await api('GET /api/variables', query);
    const chosen = rows.find(({ name }) => name === typed)?.series;
    if (chosen) onChoose(chosen);
    return rows.map(({ name }) => name);
  };
  return (
    <NameInput
      label={label}
      value={typed ?? describeKey(series).name}
      suggest={suggest}
      onChange={setTyped}
    />
  );
}
