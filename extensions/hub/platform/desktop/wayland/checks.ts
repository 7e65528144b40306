import type { Check } from '#core/protocol/state.ts';
import { programCheck } from '../linux/services.ts';
import type { Compositor } from './compositors.ts';
import type { DesktopFamily } from './family.ts';

/** What this Wayland desktop supports. */
export interface Capabilities {
  family: DesktopFamily;
  compositor: Compositor | undefined;
  hasDataControl: boolean;
  clipboard: 'data-control' | 'xwayland' | undefined;
  snip: 'grim' | 'portal' | undefined;
}

export function clipboardCheck({ clipboard, hasDataControl, family }: Capabilities): Check {
  const name = 'clipboard';
  if (clipboard === 'data-control')
    return { name, status: 'ok', detail: 'Wayland, watched through wl-clipboard.' };
  const cause = hasDataControl
    ? 'wl-clipboard is missing, or too old for this compositor'
    : 'This compositor lets no app watch the clipboard';
  const install = hasDataControl ? 'Install wl-clipboard 2.3 or later.' : undefined;
  if (!clipboard)
    return {
      name,
      status: 'failed',
      detail: `${cause}, and there is no XWayland.`,
      fix: install ?? 'Install or enable XWayland.',
    };
  // Only GNOME syncs XWayland's clipboard regardless of which window has the focus.
  return family === 'gnome'
    ? { name, status: 'warning', detail: `${cause}, so XWayland's mirror of it is watched.`, fix: install }
    : {
        name,
        status: 'failed',
        detail: `${cause}, so copies are seen only while an X11 window has the focus.`,
        fix: install,
      };
}

export function snipCheck({ snip }: Capabilities): Check {
  const name = 'snip';
  if (snip)
    return {
      name,
      status: 'ok',
      detail: `Through ${snip === 'grim' ? 'grim and slurp' : 'the Screenshot portal'}.`,
    };
  return {
    name,
    status: 'warning',
    detail: 'Neither a Screenshot portal nor grim and slurp can be used.',
    fix: "Install your desktop's xdg-desktop-portal package, or grim and slurp.",
  };
}

export function sourceCheck({ compositor, family, clipboard }: Capabilities): Check {
  const name = 'source';
  if (compositor && clipboard === 'data-control')
    return { name, status: 'ok', detail: `Apps and titles are known through ${compositor.program}.` };
  const detail =
    'The app behind a copy is not known, so privacy.excludedApps cannot apply. Copies marked as secret are still left alone.';
  return {
    name,
    status: 'warning',
    detail,
    fix: family === 'kde' && !compositor ? 'Install kdotool.' : undefined,
  };
}

export function pasteCheck({ compositor }: Capabilities): Check {
  if (compositor?.windows) return programCheck('paste', 'wtype', 'wtype');
  return {
    name: 'paste',
    status: 'warning',
    detail: 'This desktop lets no app paste into another, so an entry is only copied.',
  };
}
