import type { Failure } from '../errors.ts';
import type { HubEvent } from './state.ts';

export const protocolVersion = 1;

/** The extension's id in neutralino.config.json, and the event name that carries messages both ways. */
export const extensionId = 'app.smrthub.hub';
export const extensionEvent = 'smrthub';

export interface Progress {
  done: number;
  total?: number;
}

export type Request = { v: typeof protocolVersion } & (
  | { type: 'call'; id: string; method: string; params?: unknown }
  | { type: 'cancel'; id: string }
  | { type: 'subscribe' }
);

export type Reply = { v: typeof protocolVersion } & (
  | { type: 'result'; id: string; result: unknown }
  | { type: 'error'; id: string; error: Failure }
  | { type: 'progress'; id: string; progress: Progress }
  | ({ type: 'event' } & HubEvent)
);
