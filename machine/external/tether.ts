import { type ChildProcess, spawn, spawnSync } from 'node:child_process';

export interface Command {
  /** The program and its arguments. */
  readonly words: readonly string[];
  readonly folder: string;
  readonly environment?: { readonly [name: string]: string | undefined };
}

export interface Tethered {
  readonly child: ChildProcess;
  /** Ends the child with all that it has started. */
  cut(): void;
}

export const CHANNEL = 3;
const LIFELINE = 4;

/**
 * Leaves a shell waiting on the lifeline, and then becomes the command. The lifeline closes when this process
 * ends in any way, so it takes no help from either side: a solver may hold the child for hours. The shell
 * follows the tree of processes, since a solver may have left the group, and then ends the group, since one
 * may have lost its parent.
 */
const GUARD = `
end() {
  kill -STOP "$1" || return
  for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
  kill -KILL "$1"
}
( (trap '' HUP TERM; PATH=/bin:/usr/bin:$PATH; read -r _; end $$; rm -rf "$1"; kill -KILL 0) <&${LIFELINE} >/dev/null 2>&1 ${CHANNEL}<&- & )
shift
exec "$@" ${LIFELINE}<&-`;

/** Starts a process that cannot outlive this one. Nor can `scratch`, a folder that is the child's own. */
export function spawnTethered(
  { words, folder, environment }: Command,
  output: number,
  scratch: string,
): Tethered {
  const options = { cwd: folder, env: { ...process.env, PWD: folder, ...environment } };
  const stdio = ['ignore', output, output, 'pipe'] as const;
  if (process.platform === 'win32') {
    // There, Node puts its children in a job that the system ends with it.
    const child = spawn(words[0], words.slice(1), { ...options, stdio: [...stdio], windowsHide: true });
    const cut = (): void => {
      if (child.pid && child.exitCode === null)
        spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    };
    return { child, cut };
  }
  const child = spawn('/bin/sh', ['-c', GUARD, 'relinear', scratch, ...words], {
    ...options,
    stdio: [...stdio, 'pipe'],
    detached: true,
  });
  return { child, cut: () => child.stdio[LIFELINE]?.destroy() };
}
