import type { Check } from '#core/protocol/state.ts';
import type { Connection } from './connection.ts';

/** A snip is converted through the screen's colour masks, which a screen with a palette does not have. */
export function snipCheck({ display }: Connection): Check {
  const [screen] = display.screen;
  const isTrueColour = Object.values(screen?.depths ?? {}).some(
    (visuals) => visuals[screen?.root_visual ?? 0]?.red_mask,
  );
  if (isTrueColour) return { name: 'snip', status: 'ok', detail: 'An X11 overlay.' };
  return {
    name: 'snip',
    status: 'warning',
    detail: 'Snipping needs a true-colour screen.',
    fix: 'Start X with a depth of 16 or more.',
  };
}
