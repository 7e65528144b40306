import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

export interface ColourPicture {
  /** RGBA. */
  data: Uint8ClampedArray;
  width: number;
  height: number;
}

/** The parts of libheif-js that are used here. */
interface Libheif {
  HeifDecoder: new () => { decode(bytes: Uint8Array): HeifImage[] };
  heif_js_decode_image2(
    handle: unknown,
    colourSpace: unknown,
    chroma: unknown,
  ): Promise<{ channels?: { data: Uint8Array; width: number; height: number; stride: number }[] }>;
  heif_colorspace_RGB: unknown;
  heif_chroma_interleaved_RGBA: unknown;
}

interface HeifImage {
  handle: unknown;
  get_width(): number;
  get_height(): number;
  is_primary(): boolean;
}

/** Decodes the main picture, turned as its file asks. `checkSize` may refuse it first. */
export async function decodeHeic(
  bytes: Buffer,
  checkSize: (width: number, height: number) => void,
): Promise<ColourPicture> {
  const require = createRequire(import.meta.url);
  const wasmBinary = await readFile(require.resolve('libheif-js/libheif-wasm/libheif.wasm'));
  // An instance's memory never shrinks, so each picture gets one that can be collected.
  const libheif: Libheif = await require('libheif-js/libheif-wasm/libheif.js')({ wasmBinary });
  const images = new libheif.HeifDecoder().decode(bytes);
  const image = images.find((each) => each.is_primary()) ?? images[0];
  if (!image) throw new Error('The file has no picture');
  checkSize(image.get_width(), image.get_height());
  const { channels: [plane] = [] } = await libheif.heif_js_decode_image2(
    image.handle,
    libheif.heif_colorspace_RGB,
    libheif.heif_chroma_interleaved_RGBA,
  );
  if (!plane) throw new Error('The picture could not be decoded');
  // The rows are closed up in place, because a copy of a 48-megapixel photo takes 190 MB.
  const { data, width, height, stride } = plane;
  for (let row = 1; row < height; row++)
    data.copyWithin(row * width * 4, row * stride, row * stride + width * 4);
  return { data: new Uint8ClampedArray(data.buffer, data.byteOffset, width * height * 4), width, height };
}
