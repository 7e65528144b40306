import type { Picture } from '#core/clips/clip.ts';
import type { Format } from '../../native/native-clipboard.ts';
import { bitmapOfBmp, bitmapOfPixels } from '../formats/bitmap.ts';

export async function drawPicture({ mediaType, bytes }: Picture): Promise<Format[]> {
  if (mediaType === 'image/bmp') return [{ name: 'CF_DIB', bytes: bitmapOfBmp(bytes) }];
  const { default: sharp } = await import('sharp');
  const upright = sharp(bytes).rotate().toColourspace('srgb');
  const { data, info } = await upright.clone().ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return [
    { name: 'PNG', bytes: mediaType === 'image/png' ? bytes : await upright.png().toBuffer() },
    { name: 'CF_DIBV5', bytes: bitmapOfPixels(data, info.width, info.height) },
  ];
}
