import type { JSX } from 'solid-js';
import { splitStruck, stroke } from '#core/text/styled.ts';

/**
 * Many fonts draw a combining stroke over the next character, so struck text gets a real line. Its strokes stay
 * in the page unseen, for whoever copies a selection.
 */
export function withStruck(text: string): JSX.Element {
  return splitStruck(text).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <s>
        {part
          .split(stroke)
          .slice(0, -1)
          .map((character) => [character, <span class="stroke">{stroke}</span>])}
      </s>
    ),
  );
}
