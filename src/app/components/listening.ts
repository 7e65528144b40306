import { onCleanup } from 'solid-js';

/** Options for a listener on the window that lasts as long as the calling component. */
export function whileMounted(): AddEventListenerOptions {
  const mounted = new AbortController();
  onCleanup(() => mounted.abort());
  return { signal: mounted.signal };
}
