import type { Status } from '../../protocol/index.ts';
import { statusText } from '../format.ts';
import { Icon, type IconName } from '../widgets/icon.tsx';

const LOOKS: Partial<Record<Status, readonly [IconName, string]>> = {
  converged: ['passed', 'good'],
  running: ['play', 'good'],
  paused: ['pause', 'muted'],
  interrupted: ['stop', 'muted'],
};

const lookOf = (status: Status) => LOOKS[status] ?? (['warning', 'bad'] as const);

export function StatusIcon({ status }: { status: Status }) {
  const [icon, tone] = lookOf(status);
  return (
    <span class={tone}>
      <Icon name={icon} />
    </span>
  );
}

export function StatusChip({ status }: { status: Status }) {
  const [icon, tone] = lookOf(status);
  return (
    <span class={`chip ${tone}`}>
      <Icon name={icon} />
      {statusText(status)}
    </span>
  );
}
