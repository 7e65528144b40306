import { type JSX, onMount } from 'solid-js';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';

/** A page that takes the place of the cards and the library. */
export function SurfacePage(props: {
  hub: Hub;
  title: string;
  tools?: JSX.Element;
  onKeyDown?(event: KeyboardEvent): void;
  children: JSX.Element;
}): JSX.Element {
  let heading: HTMLHeadingElement | undefined;
  onMount(() => {
    if (!heading?.closest('.surface')?.contains(document.activeElement)) heading?.focus();
  });
  return (
    <div class="surface" on:keydown={(event) => props.onKeyDown?.(event)}>
      <header>
        <button
          type="button"
          title="Back (Esc)"
          aria-label="Back"
          onClick={() => props.hub.showSurface(undefined)}
        >
          <Icon name="back" />
        </button>
        <h2 ref={heading} class="truncated" tabIndex={-1} dir="auto">
          {props.title}
        </h2>
        {props.tools}
      </header>
      {props.children}
    </div>
  );
}
