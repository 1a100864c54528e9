/** Sends what a model logs to standard error, where it cannot spoil a result that a program is reading. */
export function divertConsole(): void {
  console.log = console.info = console.debug = console.error;
}
