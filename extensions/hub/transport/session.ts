import type { HubError } from '#core/errors.ts';
import { type Reply, protocolVersion as v } from '#core/protocol/envelope.ts';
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
  /** Cancels the caller's unfinished calls. */
  close(): void;
}

export const maxRequestBytes = 1024 * 1024;

/** One caller's conversation with the hub, whatever carries it. */
export function openSession(endpoint: Endpoint, send: (reply: Reply) => void): Session {
  const running = new Map<string, AbortController>();
  let unsubscribe: (() => void) | undefined;

  async function call(id: string, method: string, params: unknown): Promise<void> {
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const result = await endpoint.dispatch(method, params, {
        signal: controller.signal,
        onProgress: (progress) => send({ v, type: 'progress', id, progress }),
      });
      send({ v, type: 'result', id, result });
    } catch (error) {
      const { code, message } = error as HubError;
      send({ v, type: 'error', id, error: { code, message } });
    } finally {
      running.delete(id);
    }
  }

  return {
    receive(message) {
      const { v: version, type, id: givenId, method, params } = Object(message) as Record<string, unknown>;
      const id = typeof givenId === 'string' ? givenId : '';
      if (typeof version === 'number' && version !== v) {
        send({
          v,
          type: 'error',
          id,
          error: { code: 'unsupported_version', message: `This hub speaks protocol version ${v}.` },
        });
      } else if (version === v && type === 'subscribe') {
        unsubscribe?.();
        unsubscribe = endpoint.subscribe((event) => send({ v, type: 'event', ...event }));
      } else if (version === v && type === 'cancel') {
        running.get(id)?.abort();
      } else if (version === v && type === 'call' && id && typeof method === 'string') {
        void call(id, method, params);
      } else {
        const example = '{"v": 1, "type": "call", "id": "1", "method": "hub.status"}';
        send({
          v,
          type: 'error',
          id,
          error: { code: 'bad_request', message: `A message must be JSON such as ${example}.` },
        });
      }
    },
    close() {
      unsubscribe?.();
      for (const controller of running.values()) controller.abort();
    },
  };
}

/** Undefined for anything that is not JSON. */
export function parseMessage(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
