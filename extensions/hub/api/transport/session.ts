import type { Failure, HubError } from '#core/errors.ts';
import { type Reply, requestTooLarge, protocolVersion as v } from '#core/protocol/envelope.ts';
import type { HubEvent } from '#core/protocol/state.ts';
import type { Dispatch } from './dispatcher.ts';

/** All that a transport needs of the hub. */
export interface Endpoint {
  dispatch: Dispatch;
  /** Gives the current state at once, then every event. Returns the function that stops it. */
  subscribe(listener: (event: HubEvent) => void): () => void;
}

export interface Session {
  receive(message: unknown): void;
  /** Answers a message past the limit, which may not have been read to its end. */
  refuseAsTooLarge(message?: unknown): void;
  /** Cancels the caller's unfinished calls. */
  close(): void;
}

const example = '{"v": 1, "type": "call", "id": "1", "method": "hub.status"}';

/** One caller's conversation with the hub, whatever carries it. */
export function openSession(endpoint: Endpoint, send: (reply: Reply) => void): Session {
  // Not by id: a caller may use one id twice, and closing must still cancel both calls.
  const running = new Map<AbortController, string>();
  let unsubscribe: (() => void) | undefined;

  const fail = (id: string, { code, message }: Failure): void =>
    send({ v, type: 'error', id, error: { code, message } });

  async function call(id: string, method: string, params: unknown): Promise<void> {
    const controller = new AbortController();
    running.set(controller, id);
    try {
      const result = await endpoint.dispatch(method, params, {
        signal: controller.signal,
        onProgress: (progress) => send({ v, type: 'progress', id, progress }),
      });
      send({ v, type: 'result', id, result });
    } catch (error) {
      fail(id, error as HubError);
    } finally {
      running.delete(controller);
    }
  }

  return {
    receive(message) {
      const { v: version, type, method, params } = Object(message) as Record<string, unknown>;
      const id = idOf(message);
      if (typeof version === 'number' && version !== v) {
        fail(id, { code: 'unsupported_version', message: `This hub speaks protocol version ${v}.` });
      } else if (version === v && type === 'subscribe') {
        unsubscribe?.();
        unsubscribe = endpoint.subscribe((event) => send({ v, type: 'event', ...event }));
      } else if (version === v && type === 'cancel') {
        for (const [controller, its] of running) if (its === id) controller.abort();
      } else if (version === v && type === 'call' && id && typeof method === 'string') {
        void call(id, method, params);
      } else {
        fail(id, { code: 'bad_request', message: `A message must be JSON such as ${example}.` });
      }
    },
    refuseAsTooLarge: (message) => fail(idOf(message), requestTooLarge),
    close() {
      unsubscribe?.();
      unsubscribe = undefined;
      for (const controller of running.keys()) controller.abort();
    },
  };
}

function idOf(message: unknown): string {
  const { id } = Object(message);
  return typeof id === 'string' ? id : '';
}
