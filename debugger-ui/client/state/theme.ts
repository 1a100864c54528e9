import { Store } from './store.ts';

type Theme = 'light' | 'dark';

const KEY = 'relinear-theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (system.matches ? 'dark' : 'light');

/** A browser may forbid storage. The choice then lasts as long as the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function wanted(): Theme {
  const chosen = withStorage((storage) => storage.getItem(KEY));
  return chosen === 'light' || chosen === 'dark' ? chosen : systemTheme();
}

export const theme = new Store(wanted());

function apply(next: Theme): void {
  document.documentElement.dataset.theme = next;
  theme.set(next);
}

/** Choosing the system's own theme goes back to following the system. */
export function toggleTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  withStorage((storage) => (next === systemTheme() ? storage.removeItem(KEY) : storage.setItem(KEY, next)));
  apply(next);
}

/** A colour of the theme in a form that a canvas understands. */
export function colourOf(variable: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(${variable})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

apply(theme.value);
system.addEventListener('change', () => apply(wanted()));
