import { cancelled, HubError } from '../errors.ts';
import {
  maxRequestBytes,
  type Progress,
  type Reply,
  type Request,
  requestTooLarge,
  protocolVersion as v,
} from './envelope.ts';
import type { MethodName, Params, Result } from './methods.ts';
import type { HubEvent } from './state.ts';

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export type Call = <Name extends MethodName>(
  method: Name,
  params: Params<Name>,
  options?: CallOptions,
) => Promise<Result<Name>>;

export interface Client {
  call: Call;
  /** Subscribes to events. Call it again after reconnecting. */
  subscribe(listener: (event: HubEvent) => void): void;
  /** The transport calls `receive` for each message, and `disconnected` when the connection is lost. */
  receive(reply: Reply): void;
  disconnected(): void;
}

interface Pending extends CallOptions {
  resolve(result: never): void;
  reject(error: HubError): void;
}

export function createClient(send: (request: Request) => void): Client {
  const pending = new Map<string, Pending>();
  // Neutralino broadcasts replies to every window, so ids must differ between clients.
  const prefix = Math.random().toString(36).slice(2, 10);
  let count = 0;
  let onEvent: ((event: HubEvent) => void) | undefined;

  return {
    async call(method, params, options = {}) {
      if (options.signal?.aborted) throw cancelled();
      const id = `${prefix}-${++count}`;
      const request: Request = { v, type: 'call', id, method, params };
      // The size is checked here, because a server that stops reading cannot say which call was too large.
      if (new TextEncoder().encode(JSON.stringify(request)).length > maxRequestBytes)
        throw new HubError(requestTooLarge.code, requestTooLarge.message);
      const cancel = (): void => send({ v, type: 'cancel', id });
      options.signal?.addEventListener('abort', cancel, { once: true });
      try {
        return await new Promise<never>((resolve, reject) => {
          pending.set(id, { ...options, resolve, reject });
          send(request);
        });
      } finally {
        pending.delete(id);
        options.signal?.removeEventListener('abort', cancel);
      }
    },
    subscribe(listener) {
      onEvent = listener;
      send({ v, type: 'subscribe' });
    },
    receive(reply) {
      if (reply.type === 'event') return onEvent?.(reply);
      const call = pending.get(reply.id);
      if (reply.type === 'progress') call?.onProgress?.(reply.progress);
      else if (reply.type === 'result') call?.resolve(reply.result as never);
      else call?.reject(new HubError(reply.error.code, reply.error.message));
    },
    disconnected() {
      for (const call of pending.values()) {
        call.reject(new HubError('disconnected', 'The hub stopped before it answered. Try again.'));
      }
    },
  };
}
