import { HubError } from '#core/errors.ts';
import { responseBody } from '../../../base/response-body.ts';

/** The server's answer to a request was not the file. */
export class StatusError extends HubError {
  readonly status: number;

  constructor(status: number) {
    super('io_failed', `The update server answered with status ${status}. Try again later.`);
    this.status = status;
  }
}

/** Yields a file's bytes, and stops at the first one past `maxBytes`. */
export async function* download(url: string, maxBytes: number): AsyncGenerator<Uint8Array> {
  async function request(signal: AbortSignal): Promise<Response> {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new StatusError(response.status);
    return response;
  }
  let bytes = 0;
  for await (const chunk of responseBody(request, unreachable)) {
    bytes += chunk.length;
    if (bytes > maxBytes)
      throw new HubError('too_large', 'The update was refused: a download ran past its stated size.');
    yield chunk;
  }
}

function unreachable(reason: string, options: ErrorOptions): HubError {
  return new HubError(
    'disconnected',
    `The update server could not be reached (${reason}). Check the network.`,
    options,
  );
}
