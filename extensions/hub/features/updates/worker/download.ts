import { HubError } from '#core/errors.ts';

const silenceMs = 30_000;

/** The server's answer to a request was not the file. */
export class StatusError extends HubError {
  readonly status: number;

  constructor(status: number) {
    super('io_failed', `The update server answered with status ${status}. Try again later.`);
    this.status = status;
  }
}

/** Yields a file's bytes, and stops at the first one past `maxBytes`. A slow download goes on while bytes arrive. */
export async function* download(url: string, maxBytes: number): AsyncGenerator<Uint8Array> {
  const controller = new AbortController();
  const silence = setTimeout(() => controller.abort(), silenceMs);
  try {
    const response = await fetch(url, { signal: controller.signal });
    if (!response.ok) throw new StatusError(response.status);
    let bytes = 0;
    for await (const chunk of response.body ?? []) {
      bytes += chunk.length;
      if (bytes > maxBytes)
        throw new HubError('too_large', 'The update was refused: a download ran past its stated size.');
      yield chunk;
      silence.refresh();
    }
  } catch (cause) {
    if (cause instanceof HubError) throw cause;
    const reason = controller.signal.aborted
      ? 'no answer'
      : (Object(Object(cause).cause).code ?? 'no connection');
    throw new HubError(
      'disconnected',
      `The update server could not be reached (${reason}). Check the network.`,
      { cause },
    );
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}
