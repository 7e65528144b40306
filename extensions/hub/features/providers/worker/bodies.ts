import { parseJson } from '#core/text/json.ts';
import { isJsonObject } from '../../../base/fs/json-file.ts';

const endMark = /[\r\n]data: ?(?:\[DONE\]|\{ ?"type": ?"message_stop" ?\})/;
const markLength = 40;
const maxJsonBytes = 4 * 1024 * 1024;

/**
 * Ends an event stream at its protocol's end marker. The SDK would wait for the connection to close, and fail
 * on an unclean close.
 */
export function untilEndMark(response: Response, onMark: () => void): Response {
  let seen = '\n';
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      stream.enqueue(chunk);
      seen = seen.slice(-markLength) + Buffer.from(chunk).toString('latin1');
      if (!endMark.test(seen)) return;
      onMark();
      // The last event may lack the blank line that completes it.
      stream.enqueue(Buffer.from('\n\n'));
      stream.terminate();
    },
  });
  return new Response(response.body?.pipeThrough(watch), { headers: response.headers });
}

/** Passes a response through, and calls `onChunk` whenever any of it arrives. */
export function watchChunks(response: Response, onChunk: () => void): Response {
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      onChunk();
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(watch), { headers: response.headers });
}

/**
 * Passes a response through. If its body is a JSON object, whatever the content type, `onJson` receives it at
 * the end.
 */
export function detectJsonBody(response: Response, onJson: (json: string) => void): Response {
  let chunks: Uint8Array[] | undefined = [];
  let size = 0;
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      stream.enqueue(chunk);
      size += chunk.length;
      if (size > maxJsonBytes) chunks = undefined;
      chunks?.push(chunk);
    },
    flush() {
      const text = Buffer.concat(chunks ?? []).toString();
      if (isJsonObject(parseJson(text))) onJson(text);
    },
  });
  return new Response(response.body?.pipeThrough(watch), { headers: response.headers });
}

/** Reads a body as text, and stops once it exceeds `maxBytes`. */
export async function textOf(response: Response, maxBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  return Buffer.concat(chunks).toString();
}
