/** Returns an attribute's value by its HTML name, or an empty string. */
export type AttributeReader = (name: string) => string;

const maxIconSize = 32;
const minDrawingSize = 100;
// The width that a density, such as `2x`, is taken to multiply.
const usualWidth = 700;
const lazySources = ['data-src', 'data-lazy-src', 'data-original', 'data-lazy', 'data-actualsrc'];
const lazySets = ['data-srcset', 'data-lazy-srcset'];
const onlyEmoji =
  /^(?:\p{Extended_Pictographic}|\p{Regional_Indicator}|\p{Emoji_Modifier}|\u200d|\ufe0f){1,16}$/u;

/** Returns a size in CSS pixels, or undefined if it is not declared or depends on the layout. */
export function declaredSize(read: AttributeReader, side: 'width' | 'height'): number | undefined {
  const styled = new RegExp(`(?:^|;)\\s{0,9}${side}:([^;]*)`).exec(read('style'))?.[1] ?? '';
  for (const value of [styled, read(side)]) {
    const [, number, unit] = /^([\d.]+)(px|pt|r?em)?$/.exec(value.trim()) ?? [];
    if (number) return Number(number) * (unit === 'pt' ? 4 / 3 : unit?.endsWith('em') ? 16 : 1);
  }
  return undefined;
}

/** Whether a picture is an emoji, an icon or a tracking pixel. */
export function isDecoration(read: AttributeReader): boolean {
  if (/(?:^|[\s_-])(?:emoji|emoticon|smiley)(?:$|[\s_-])/i.test(read('class'))) return true;
  const sizes = [declaredSize(read, 'width'), declaredSize(read, 'height')].filter(
    (size) => size !== undefined,
  );
  if (sizes.length === 0)
    return onlyEmoji.test(read('alt')) || /(?:^|[\s_-])(?:fav)?icon(?:$|\s)/i.test(read('class'));
  // A lazy-loaded picture may have the size of its placeholder until it loads.
  if (Math.min(...sizes) <= 2) return ![...lazySources, ...lazySets].some(read);
  return Math.max(...sizes) <= maxIconSize;
}

/** Whether an inline SVG is large enough to be a chart or a diagram. */
export function isDrawing(read: AttributeReader): boolean {
  const [width = 0, height = 0] = [declaredSize(read, 'width'), declaredSize(read, 'height')];
  return Math.min(width * 2, height * 2, Math.max(width, height)) >= minDrawingSize;
}

/** Lists a picture's candidate URLs, largest first. `alternatives` are the source sets of its `<picture>`. */
export function pictureSources(read: AttributeReader, alternatives: string[]): string[] {
  const lazy = [...largestOf(lazySets.map(read)), ...lazySources.map(read)].filter(Boolean);
  const offered = largestOf([read('srcset'), ...alternatives]);
  const source = read('src').trim();
  // Firefox makes only `src` absolute, and does not name the page that the others are relative to.
  const isLoaded = lazy.some((address) => source.endsWith(address.replace(/^[./]+/, '')));
  // A lazy-loaded picture's `src` is a blur or a spinner, which is worse than reporting the picture as
  // missing.
  const isPlaceholder = (lazy.length > 0 && !isLoaded) || (source.startsWith('data:') && offered.length > 0);
  return [...new Set([...lazy, ...offered, ...(source && !isPlaceholder ? [source] : [])])];
}

/** The largest source, and the next in case that one is past the limit on size. URLs may contain commas. */
function largestOf(sourceSets: string[]): string[] {
  return sourceSets
    .flatMap((set) => [...set.matchAll(/([^\s,](?:\S*[^\s,])?)(?:,+|\s+([^,]*)|$)/g)])
    .map(([, address = '', descriptor = '']) => {
      const number = Number.parseFloat(descriptor) || 1;
      return { address, width: descriptor.includes('w') ? number : number * usualWidth };
    })
    .filter(({ address }) => !address.startsWith('data:'))
    .sort((one, other) => other.width - one.width)
    .slice(0, 2)
    .map(({ address }) => address);
}
