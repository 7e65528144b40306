import { For, type JSX } from 'solid-js';
import type { Box } from '#core/documents/document.ts';

/** A picture with boxes on it, which are measured on a page of `width` by `height`. */
export function BoxedPicture(props: {
  address: string;
  alt: string;
  page?: { width: number; height: number; boxes: Box[] };
  isEmphasised(index: number): boolean;
  isDoubtful?(index: number): boolean;
}): JSX.Element {
  const share = (length: number, whole = 1): string => `${(length / whole) * 100}%`;
  return (
    <figure class="boxed">
      <img src={props.address} alt={props.alt} />
      <For each={props.page?.boxes}>
        {({ x, y, width, height }, index) => (
          <span
            classList={{ strong: props.isEmphasised(index()), doubtful: props.isDoubtful?.(index()) }}
            style={{
              left: share(x, props.page?.width),
              top: share(y, props.page?.height),
              width: share(width, props.page?.width),
              height: share(height, props.page?.height),
            }}
          />
        )}
      </For>
    </figure>
  );
}
