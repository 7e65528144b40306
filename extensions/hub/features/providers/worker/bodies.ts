import { parseJson } from '#core/text/json.ts';
import { isJsonObject } from '../../../base/fs/json-file.ts';

const endMark = /[\r\n]data: ?(?:\[DONE\]|\{ ?"type": ?"message_stop" ?\})/;
const markLength = 40;
const maxJsonBytes = 4 * 1024 * 1024;

/** Ends a stream of events where its protocol does: the SDK would wait for the connection to close, and mind how. */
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

/** Passes a body on. If it turns out to be a JSON object, whatever its header says, `onJson` gets it at its end. */
export function noticingJson(response: Response, onJson: (json: string) => void): Response {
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

/** Stops reading once it has passed the limit. */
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
