import type { Check } from '#core/protocol/state.ts';
import type { Compositor } from './compositor.ts';
import type { DesktopFamily } from './family.ts';

/** What this Wayland desktop supports. */
export interface Capabilities {
  family: DesktopFamily;
  compositor: Compositor | undefined;
  clipboard: 'data-control' | 'extension' | 'xwayland' | undefined;
  /** What takes a snip. */
  snip: string | undefined;
  snipsWholeScreen: boolean;
}

export function clipboardCheck({ clipboard, family }: Capabilities): Check {
  const name = 'clipboard';
  if (clipboard === 'data-control')
    return { name, status: 'ok', detail: 'Wayland, watched through data-control.' };
  if (clipboard === 'extension')
    return { name, status: 'ok', detail: 'Wayland, watched through the GNOME Shell extension.' };
  const cause = 'This compositor lets no app watch the clipboard';
  if (!clipboard)
    return {
      name,
      status: 'failed',
      detail: `${cause}, and there is no XWayland.`,
      fix: 'Install or enable XWayland.',
    };
  // Only GNOME syncs XWayland's clipboard regardless of which window has the focus.
  return family === 'gnome'
    ? { name, status: 'warning', detail: `${cause}, so XWayland's mirror of it is watched.` }
    : {
        name,
        status: 'failed',
        detail: `${cause}, so copies are seen only while an X11 window has the focus.`,
      };
}

export function snipCheck({ snip, snipsWholeScreen }: Capabilities): Check {
  const name = 'snip';
  if (snipsWholeScreen)
    return {
      name,
      status: 'warning',
      detail: snip
        ? "KDE's Screenshot portal cannot select a region, so a snip takes a whole window or screen."
        : 'Snipping needs Spectacle.',
      fix: 'Install Spectacle (on Debian, kde-spectacle), and start SmrtHub again.',
    };
  if (snip) return { name, status: 'ok', detail: `Through ${snip}.` };
  return {
    name,
    status: 'warning',
    detail: 'Neither a Screenshot portal nor grim and slurp can be used.',
    fix: "Install your desktop's xdg-desktop-portal package, or grim and slurp.",
  };
}

export function sourceCheck({ compositor }: Capabilities): Check {
  const name = 'source';
  if (compositor)
    return { name, status: 'ok', detail: `Apps and titles are known through ${compositor.means}.` };
  const detail =
    'The app behind a copy is not known, so privacy.excludedApps cannot apply. Copies marked as secret are still left alone.';
  return { name, status: 'warning', detail };
}

export function pasteCheck({ compositor }: Capabilities): Check {
  return (
    compositor?.pasteCheck() ?? {
      name: 'paste',
      status: 'warning',
      detail: 'This desktop lets no app paste into another, so an entry is only copied.',
    }
  );
}
