import type { Hit } from '#core/entries.ts';
import type { Hub } from '../connection/hub.ts';

const maxThumbnails = 300;
const thumbnails = new Map<string, string>();

export function isPicture({ type, files }: Hit): boolean {
  return (
    type === 'picture' ||
    (type === 'files' &&
      files.length === 1 &&
      /\.(?:png|jpe?g|gif|webp|bmp|tiff?|hei[cf]|avif)$/i.test(files[0] ?? ''))
  );
}

export async function thumbnailOf(hub: Hub, id: string): Promise<string> {
  const address = thumbnails.get(id) ?? (await hub.call('view.picture', { id, side: 128 })).address;
  thumbnails.set(id, address);
  for (const oldest of [...thumbnails.keys()].slice(0, -maxThumbnails)) thumbnails.delete(oldest);
  return address;
}
