import { spawn } from 'node:child_process';

function opener(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return BROWSER === 'none' ? undefined : [BROWSER];
  if (process.platform === 'darwin') return ['open'];
  // Unlike `start`, this needs no shell, which would read the address as a command.
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

/** Where there is no browser nothing happens, and the printed address has to do. */
export function openInBrowser(url: string): void {
  const [program, ...args] = opener() ?? [];
  if (program === undefined) return;
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
