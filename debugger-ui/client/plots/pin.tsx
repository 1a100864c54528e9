import { adjust } from '../state/address.ts';
import { useScene } from '../state/scene.ts';
import { toggled } from '../state/travel.ts';
import { Tool } from '../widgets/tool.tsx';
import { describeKey } from './series-names.ts';

export function togglePin(pins: readonly string[], series: string | null): void {
  if (series !== null) adjust({ pin: toggled(pins, series) });
}

/** For a table's row. The table's own keys reach it, so Tab does not. */
export function Pin({ series }: { series: string | null }) {
  const { pins } = useScene();
  if (series === null) return null;
  const label = `Plot ${describeKey(series).name}`;
  const toggle = () => togglePin(pins, series);
  return (
    <Tool
      icon="pin"
      label={label}
      shortcut="p"
      tabIndex={-1}
      pressed={pins.includes(series)}
      onClick={toggle}
    />
  );
}

export const PIN_COLUMN = {
  title: '',
  width: 40,
  cell: ({ series }: { series: string | null }) => <Pin series={series} />,
};
