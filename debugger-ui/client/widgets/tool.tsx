import { Icon, type IconName } from './icon.tsx';

interface ToolProps {
  readonly icon: IconName;
  readonly label: string;
  /** The key that does the same. */
  readonly shortcut?: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly tabIndex?: number;
  readonly onClick: () => void;
}

/** A button that is only an icon. */
export function Tool({ icon, label, shortcut, pressed, ...rest }: ToolProps) {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button type="button" class="tool" aria-label={label} title={title} aria-pressed={pressed} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
