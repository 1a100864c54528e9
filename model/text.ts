type Utf16 = 'utf-16le' | 'utf-16be';

/** The UTF-16 that a byte-order mark declares, as PowerShell writes when output is sent to a file. */
export function markedUtf16([first, second]: Uint8Array): Utf16 | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

function encodingOf(bytes: Uint8Array): Utf16 | undefined {
  const marked = markedUtf16(bytes);
  if (marked) return marked;
  // With no mark, UTF-16 shows itself by the zero high byte of its ASCII characters.
  const pairs = Math.min(bytes.length >> 1, 512);
  let zeroFirst = 0;
  let zeroSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) zeroFirst++;
    if (bytes[2 * pair + 1] === 0) zeroSecond++;
  }
  if (zeroSecond > pairs / 2 && zeroFirst < pairs / 8) return 'utf-16le';
  if (zeroFirst > pairs / 2 && zeroSecond < pairs / 8) return 'utf-16be';
  return undefined;
}

// Some releases of Node decode "windows-1252" as Latin-1, which differs from it in bytes 0x80 to 0x9f.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeBytes(bytes: Uint8Array): string {
  const wide = encodingOf(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder('latin1')
      .decode(marked ? bytes.subarray(3) : bytes)
      .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
  }
}

/** A user's file as text, less any byte-order mark: UTF-16 or UTF-8, and failing those Windows-1252. */
export function decodeText(contents: string | Uint8Array): string {
  return (typeof contents === 'string' ? contents : decodeBytes(contents)).replace(/^\uFEFF+/, '');
}

/** The end of a long text, such as what a program printed before it failed. */
export function lastLines(text: string, count = 15): string {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  return [
    ...(lines.length > count ? ['…'] : []),
    ...lines.slice(-count).map((line) => line.slice(0, 300)),
  ].join('\n');
}

/** Visits each line with its number, whichever line ends the file has. Stops when `visit` returns false. */
export function forEachLine(text: string, visit: (content: string, line: number) => unknown): void {
  const lineEnd = /\r\n?|\n/g;
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = lineEnd.exec(text);
    if (visit(text.slice(start, end?.index), line) === false || !end) return;
    start = lineEnd.lastIndex;
  }
}
