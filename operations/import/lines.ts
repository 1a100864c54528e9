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

/** The lines of a text that comes in pieces, so that a large export is never held whole. */
export async function* linesOf(
  pieces: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
  file: string,
): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let unfinished = '';
  for await (const piece of pieces) {
    if (typeof piece !== 'string')
      decoder ??= new TextDecoder(markedUtf16(piece) ?? 'utf-8', { fatal: true });
    const text = typeof piece === 'string' ? piece : decoded(decoder as TextDecoder, piece, file);
    const [first, ...rest] = text.split('\n');
    if (unfinished.length + first.length > LONGEST_LINE)
      throw new InputError('a line is over the limit of 500 MB.', { file });
    unfinished += first;
    for (const next of rest) {
      yield unfinished;
      unfinished = next;
    }
  }
  yield unfinished;
}
