import type { Check } from '#core/protocol/state.ts';
import type { Desktop } from '../desktop.ts';
import type { Clipboard } from './clipboard.ts';
import type { Compositor } from './compositor.ts';

/** What a desktop offers beyond the Wayland protocols and the portals. Whatever is missing falls back to those. */
export interface Integration
  extends Partial<Pick<Desktop, 'registerHotkeys' | 'showMenu' | 'remedy' | 'close'>> {
  compositor?: Compositor;
  clipboard?: Clipboard;
  snip?: { means: string; take: Desktop['snip'] };
  checks?(): Check[];
}
