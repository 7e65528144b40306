import { collectGarbage } from '../../../base/process/memory.ts';
import { ImageKind, PDFWorker, VerbosityLevel, WorkerMessageHandler } from './pdfjs.ts';
import { mostPixels } from './rendering.ts';

/** A picture as pdf.js decodes it. */
export interface DecodedPicture {
  width: number;
  height: number;
  kind: number;
  data?: Uint8Array<ArrayBuffer>;
}

interface Message {
  action?: string;
  data?: unknown;
  chunk?: { fnArray?: number[]; argsArray: unknown[] };
}

type Listener = (event: { data: Message }) => void;

/** Starts pdf.js's parser in this thread, behind a port that scales huge pictures down as they are decoded. */
export function startParser(): InstanceType<typeof PDFWorker> {
  const listeners = new Set<Listener>();
  const port = {
    addEventListener(_: string, listener: Listener, options?: { signal?: AbortSignal }): void {
      listeners.add(listener);
      options?.signal?.addEventListener('abort', () => listeners.delete(listener));
    },
    postMessage(message: Message, transfer?: ArrayBuffer[]): void {
      const data = copyOf(message, transfer ?? []);
      void shrinkPicture(data).finally(() => {
        for (const listener of listeners) listener({ data });
      });
    },
  };
  WorkerMessageHandler.initializeFromPort(port);
  return PDFWorker.create({ port, verbosity: VerbosityLevel.ERRORS });
}

/** Cloning every glyph of an operator list takes longer than parsing it, and the parser reuses only the two arrays. */
function copyOf(message: Message, transfer: ArrayBuffer[]): Message {
  const { chunk } = message;
  return chunk?.fnArray
    ? { ...message, chunk: { ...chunk, fnArray: [...chunk.fnArray], argsArray: [...chunk.argsArray] } }
    : structuredClone(message, { transfer });
}

/** No page is drawn with more than `mostPixels`, and pdf.js would copy a picture to a canvas at its full size. */
async function shrinkPicture({ action, data: fields }: Message): Promise<void> {
  if ((action !== 'obj' && action !== 'commonobj') || !Array.isArray(fields) || fields.at(-2) !== 'Image')
    return;
  const picture: DecodedPicture | null = fields.at(-1);
  if (!picture?.data || picture.width * picture.height <= mostPixels) return;
  const { width, height, kind, data } = picture;
  const channels = kind === ImageKind.RGB_24BPP ? 3 : 4;
  // A picture of one bit a pixel is small already, and one that is cut short is left for pdf.js to pad.
  if (data.length < width * height * channels) return;
  const scale = Math.sqrt(mostPixels / (width * height));
  const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  // The decoder's own buffers are as large as the picture.
  collectGarbage();
  const smaller = await sharp(data, { raw: { width, height, channels }, limitInputPixels: false })
    .resize({ ...size, fit: 'fill' })
    .raw()
    .toBuffer();
  Object.assign(picture, size, { data: new Uint8Array(smaller.buffer, smaller.byteOffset, smaller.length) });
  // Detaching frees the memory now, where the collector would take its time.
  data.buffer.transfer(0);
}
