import type { JSX } from 'solid-js';

/** A pane that the keyboard can scroll. */
export function Scroller(props: {
  label: string;
  class: string;
  ref?: HTMLElement;
  children: JSX.Element;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: WebKit gives a scrolling pane no focus by itself.
    <section ref={props.ref} class={props.class} aria-label={props.label} tabIndex={0}>
      {props.children}
    </section>
  );
}
