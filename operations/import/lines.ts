import { createReadStream, statSync } from 'node:fs';
import { InputError } from '../../model/errors.ts';
import { markedUtf16 } from '../../model/text.ts';

const LONGEST_LINE = 500_000_000;

// Run names are not hashed, so a guess at their letters would go unnoticed.
function decoded(decoder: TextDecoder, bytes: Uint8Array, file: string): string {
  try {
    return decoder.decode(bytes, { stream: true });
  } catch {
    const problem =
      'the file is not UTF-8 or UTF-16. Export it again, and do not save it in another encoding.';
    throw new InputError(problem, { file });
  }
}

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Each piece as text, split where its lines end. */
async function* splitPieces(pieces: Pieces, file: string): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let lineLength = 0;
  for await (const piece of pieces) {
    if (typeof piece !== 'string')
      decoder ??= new TextDecoder(markedUtf16(piece) ?? 'utf-8', { fatal: true });
    const text = typeof piece === 'string' ? piece : decoded(decoder as TextDecoder, piece, file);
    const parts = text.split('\n');
    lineLength += parts[0].length;
    if (lineLength > LONGEST_LINE) throw new InputError('a line is over the limit of 500 MB.', { file });
    if (parts.length > 1) lineLength = parts[parts.length - 1].length;
    yield parts;
  }
}

/** The lines of a file, or of a text that comes in pieces, so that a large export is never held whole. */
export async function* linesOf(from: string | Pieces, file: string): AsyncGenerator<string> {
  const open = () => splitPieces(typeof from === 'string' ? createReadStream(from) : from, file);
  // A file can be read twice, so a line that is too long is found without being held.
  if (typeof from === 'string' && statSync(from).size > LONGEST_LINE) for await (const _ of open());
  let unfinished = '';
  for await (const [first, ...rest] of open()) {
    unfinished += first;
    for (const next of rest) {
      yield unfinished;
      unfinished = next;
    }
  }
  yield unfinished;
}
