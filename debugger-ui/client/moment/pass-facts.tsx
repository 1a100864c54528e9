import { useScene } from '../state/scene.ts';

const MOST_LINES_OPEN = 4;

/** A short text as it is, and a long one folded under its last line. */
function Folded({ text }: { readonly text: string }) {
  const lines = text.trimEnd().split('\n');
  if (lines.length <= MOST_LINES_OPEN && text.length < 400) return <pre>{text.trimEnd()}</pre>;
  return (
    <details class="folded">
      <summary class="mono clip">{lines[lines.length - 1].slice(0, 200)}</summary>
      <pre>{text}</pre>
    </details>
  );
}

/** What a pass in another process left for the next, and what it printed. */
export function PassFacts() {
  const { carry, output } = useScene().moment;
  return (
    <>
      {Object.entries({ Carry: carry, Output: output }).map(
        ([title, text]) =>
          text && (
            <>
              <dt>{title}</dt>
              <dd>
                <Folded text={text} />
              </dd>
            </>
          ),
      )}
    </>
  );
}
