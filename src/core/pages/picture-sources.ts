/** Gives an attribute by its name in markup, or nothing. */
export type Attributes = (name: string) => string;

const maxIconSize = 32;
const minDrawingSize = 100;
// Twice the reader's column, for dense screens.
const wantedWidth = 1400;
const lazySources = ['data-src', 'data-lazy-src', 'data-original', 'data-lazy', 'data-actualsrc'];
const lazySets = ['data-srcset', 'data-lazy-srcset'];
const onlyEmoji =
  /^(?:\p{Extended_Pictographic}|\p{Regional_Indicator}|\p{Emoji_Modifier}|\u200d|\ufe0f){1,16}$/u;

/** In CSS pixels. Undefined when it is not declared, or depends on the layout. */
export function declaredSize(read: Attributes, side: 'width' | 'height'): number | undefined {
  const styled = new RegExp(`(?:^|;)\\s{0,9}${side}:([^;]*)`).exec(read('style'))?.[1] ?? '';
  for (const value of [styled, read(side)]) {
    const [, number, unit] = /^([\d.]+)(px|pt|r?em)?$/.exec(value.trim()) ?? [];
    if (number) return Number(number) * (unit === 'pt' ? 4 / 3 : unit?.endsWith('em') ? 16 : 1);
  }
  return undefined;
}

/** An emoji, an icon or a tracking pixel. */
export function isDecoration(read: Attributes): boolean {
  if (/(?:^|[\s_-])(?:emoji|emoticon|smiley)(?:$|[\s_-])/i.test(read('class'))) return true;
  const sizes = [declaredSize(read, 'width'), declaredSize(read, 'height')].filter(
    (size) => size !== undefined,
  );
  if (sizes.length === 0)
    return onlyEmoji.test(read('alt')) || /(?:^|[\s_-])(?:fav)?icon(?:$|\s)/i.test(read('class'));
  // Until it loads, a lazy picture may have the size of its stand-in.
  if (Math.min(...sizes) <= 2) return ![...lazySources, ...lazySets].some(read);
  return Math.max(...sizes) <= maxIconSize;
}

/** An inline SVG that is large enough to be a chart or a diagram. */
export function isDrawing(read: Attributes): boolean {
  const [width = 0, height = 0] = [declaredSize(read, 'width'), declaredSize(read, 'height')];
  return Math.min(width * 2, height * 2, Math.max(width, height)) >= minDrawingSize;
}

/** Where a picture may be had, best first. `alternatives` are the source sets of its `<picture>`. */
export function pictureSources(read: Attributes, alternatives: string[]): string[] {
  const lazy = [...lazySets.map((name) => bestOf(read(name))), ...lazySources.map(read)].filter(Boolean);
  const linked = [...lazy, bestOf(read('srcset'))].filter(Boolean);
  const others = alternatives.map(bestOf).filter(Boolean);
  const source = read('src').trim();
  // Firefox makes only `src` absolute, and does not name the page that the others are relative to.
  const isLoaded = lazy.some((address) => source.endsWith(address.replace(/^[./]+/, '')));
  // Beside another source, a lazy picture's own is a blur or a spinner, and worse than a marked gap.
  const standIn =
    (lazy.length > 0 && !isLoaded) || (source.startsWith('data:') && linked.length + others.length > 0);
  return [...new Set([...linked, ...(source && !standIn ? [source] : []), ...others])];
}

/** The smallest that is sharp enough, or else the largest. Addresses may hold commas. */
function bestOf(sourceSet: string): string {
  const candidates = [...sourceSet.matchAll(/([^\s,](?:\S*[^\s,])?)(?:,+|\s+([^,]*)|$)/g)]
    .map(([, address = '', descriptor = '']) => {
      const number = Number.parseFloat(descriptor) || 1;
      return { address, width: descriptor.includes('w') ? number : (number * wantedWidth) / 2 };
    })
    .sort((one, other) => one.width - other.width);
  return (candidates.find(({ width }) => width >= wantedWidth) ?? candidates.at(-1))?.address ?? '';
}
