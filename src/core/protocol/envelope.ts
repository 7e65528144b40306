import type { Failure } from '../errors.ts';
import type { HubEvent } from './state.ts';

export const protocolVersion = 1;

/** The extension's id in neutralino.config.json, and the event name that carries messages both ways. */
export const extensionId = 'app.smrthub.hub';
export const extensionEvent = 'smrthub';

export const maxRequestBytes = 1024 * 1024;
export const requestTooLarge: Failure = {
  code: 'too_large',
  message: 'The request is larger than 1 MiB. Send less at a time, or give a file by its path.',
};

/**
 * Serialises a Neutralino call. Lone surrogates are replaced, because Neutralino drops a message that has
 * one.
 */
export function nativeCall(accessToken: string, method: string, data: unknown): string {
  const wellFormed = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.toWellFormed() : value;
  return JSON.stringify({ id: '', method, accessToken, data }, wellFormed);
}

export interface Progress {
  done: number;
  total?: number;
  /** The text added to an answer since the last report. */
  text?: string;
}

/** `replyTo` is the id of the Neutralino extension that sends it. */
export type Request = { v: typeof protocolVersion; replyTo?: string } & (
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
