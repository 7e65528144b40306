import { type Accessor, createEffect, createSignal } from 'solid-js';
import type { Hub } from '../connection/hub.ts';

function matches(query: string): Accessor<boolean> {
  const list = matchMedia(query);
  const [holds, set] = createSignal(list.matches);
  list.addEventListener('change', () => set(list.matches));
  return holds;
}

/** Sets the theme and contrast from the settings, or from the system when a setting is "system". */
export function followAppearance(hub: Hub): void {
  const prefersDark = matches('(prefers-color-scheme: dark)');
  const prefersContrast = matches('(prefers-contrast: more), (forced-colors: active)');
  createEffect(() => {
    const { theme = 'system', contrast = 'system' } = hub.state()?.appearance ?? {};
    const { dataset } = document.documentElement;
    dataset.scheme = theme === 'system' ? (prefersDark() ? 'dark' : 'light') : theme;
    dataset.contrast = contrast === 'system' ? (prefersContrast() ? 'high' : 'normal') : contrast;
  });
}
