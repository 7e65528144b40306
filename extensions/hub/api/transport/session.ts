import type { Failure, HubError } from '#core/errors.ts';
import { type Reply, requestTooLarge, protocolVersion as v } from '#core/protocol/envelope.ts';
import type { HubEvent } from '#core/protocol/state.ts';
import type { Dispatch } from './dispatcher.ts';

/** The part of the hub that a transport uses. */
export interface Endpoint {
  dispatch: Dispatch;
  /** Whether a call goes on when its caller has gone. By default none does. */
  outlivesCaller?(method: string): boolean;
  /** Sends the current state at once, then every event. Returns a function that unsubscribes. */
  subscribe(listener: (event: HubEvent) => void): () => void;
}

export interface Session {
  receive(message: unknown): void;
  /** Rejects a message that is over the size limit, and may have been read only in part. */
  refuseAsTooLarge(message?: unknown): void;
  /** Cancels the caller's unfinished calls. */
  close(): void;
}

const example = '{"v": 1, "type": "call", "id": "1", "method": "hub.status"}';

/** Handles one caller's messages, on any transport. */
export function openSession(endpoint: Endpoint, send: (reply: Reply) => void): Session {
  // Calls are keyed by controller, because a caller may reuse an id, and closing must still cancel both
  // calls.
  const running = new Map<AbortController, { id: string; method: string }>();
  let unsubscribe: (() => void) | undefined;

  const fail = (id: string, { code, message }: Failure): void =>
    send({ v, type: 'error', id, error: { code, message } });

  async function call(id: string, method: string, params: unknown): Promise<void> {
    const controller = new AbortController();
    running.set(controller, { id, method });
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
        for (const [controller, its] of running) if (its.id === id) controller.abort();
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
      for (const [controller, { method }] of running)
        if (!endpoint.outlivesCaller?.(method)) controller.abort();
    },
  };
}

function idOf(message: unknown): string {
  const { id } = Object(message);
  return typeof id === 'string' ? id : '';
}
