import type { Box } from '#core/documents/document.ts';
import { HubError } from '#core/errors.ts';
import { encodePng } from '../png.ts';
import { type Connection, request } from './connection.ts';

const [zPixmap, allPlanes] = [2, 0xffffffff];

/** Reads part of a pixmap as a PNG. The pixmap must have the screen's depth. */
export async function readPixmap(x: Connection, pixmap: number, box: Box): Promise<Buffer> {
  const { width, height } = box;
  const { depth, data } = await request<{ depth: number; data: Buffer }>((done) =>
    x.client.GetImage(zPixmap, pixmap, box.x, box.y, width, height, allPlanes, done),
  );
  const [screen] = x.display.screen;
  const visual = screen?.depths[depth]?.[screen.root_visual];
  const format = x.display.format[depth];
  if (!visual?.red_mask || !format)
    throw new HubError(
      'no_desktop',
      'Snipping needs a true-colour screen. Start X with a depth of 16 or more.',
    );

  const pixelBytes = format.bits_per_pixel / 8;
  const stride = (Math.ceil((width * format.bits_per_pixel) / format.scanline_pad) * format.scanline_pad) / 8;
  const { red_mask: red, green_mask: green, blue_mask: blue } = visual;
  const isBigEndian = x.display.image_byte_order === 1;
  const rows = Buffer.alloc((width * 3 + 1) * height);
  for (let row = 0, to = 1; row < height; row++, to++) {
    for (let from = row * stride, end = from + width * pixelBytes; from < end; from += pixelBytes) {
      const pixel = isBigEndian ? data.readUIntBE(from, pixelBytes) : data.readUIntLE(from, pixelBytes);
      rows[to++] = ((pixel & red) * 255) / red;
      rows[to++] = ((pixel & green) * 255) / green;
      rows[to++] = ((pixel & blue) * 255) / blue;
    }
  }
  return encodePng(rows, width, height);
}
