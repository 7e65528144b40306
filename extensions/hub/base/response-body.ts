import { HubError } from '#core/errors.ts';

const silenceMs = 30_000;

/**
 * Yields the body of the response to `request`. A slow download goes on while bytes arrive. Any failure but a
 * `HubError` is the network's, and `unreachable` words it.
 */
export async function* responseBody(
  request: (signal: AbortSignal) => Promise<Response>,
  unreachable: (reason: string, options: ErrorOptions) => HubError,
): AsyncGenerator<Uint8Array> {
  const controller = new AbortController();
  const silence = setTimeout(() => controller.abort(), silenceMs);
  try {
    for await (const chunk of (await request(controller.signal)).body ?? []) {
      yield chunk;
      silence.refresh();
    }
  } catch (cause) {
    if (cause instanceof HubError) throw cause;
    const reason = controller.signal.aborted
      ? 'no answer'
      : (Object(Object(cause).cause).code ?? 'no connection');
    throw unreachable(reason, { cause });
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}
