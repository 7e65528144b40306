import { once } from 'node:events';
import { WebSocket } from 'ws';
import { extensionEvent, maxRequestBytes, nativeCall, type Reply } from '#core/protocol/envelope.ts';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import { parseJson } from '#core/text/json.ts';
import { isSameToken } from '../../base/request-auth.ts';
import { type Endpoint, openSession, type Session } from './session.ts';

export interface NativeWindow {
  closed: Promise<unknown>;
  /** Ends the Neutralino process. */
  close(): Promise<unknown>;
}

const exitWaitMs = 1000;
// Neutralino closes the connection on a longer message, which would stop the hub.
const maxReplyBytes = 32_000_000;
const replyTooLarge = {
  code: 'too_large',
  message: 'The answer is larger than the 32 MB that Neutralino carries. Ask on the local socket.',
} as const;
const maxHeldMessages = 100;
const page = '';

/** Connects to a Neutralino window as its extension. Throws if the window has already closed. */
export async function connectNeutralino(
  endpoint: Endpoint,
  credentials: WindowCredentials,
): Promise<NativeWindow> {
  const { nlPort, nlToken, nlConnectToken, nlExtensionId, pageKey } = credentials;
  const socket = new WebSocket(
    `ws://127.0.0.1:${nlPort}?extensionId=${nlExtensionId}&connectToken=${nlConnectToken}`,
  );
  // Neutralino does not say who sent a message, so another extension names itself in `replyTo`.
  const sessions = new Map<string, Session>();
  // Messages are held until the page has sent its key, because another program may have obtained the token.
  let held: (() => void)[] | undefined = pageKey ? [] : undefined;

  function answer(caller: string, data: Reply): void {
    // A broadcast reaches only pages, so another extension is answered directly.
    const text =
      caller === page
        ? nativeCall(nlToken, 'app.broadcast', { event: extensionEvent, data })
        : nativeCall(nlToken, 'extensions.dispatch', { extensionId: caller, event: extensionEvent, data });
    if (Buffer.byteLength(text) <= maxReplyBytes) socket.send(text);
    else if (data.type === 'result')
      answer(caller, { v: data.v, type: 'error', id: data.id, error: replyTooLarge });
  }

  function receive(message: unknown, size: number): void {
    const { replyTo } = Object(message);
    const caller = typeof replyTo === 'string' && replyTo !== nlExtensionId ? replyTo : page;
    const session = sessions.get(caller) ?? openSession(endpoint, (reply) => answer(caller, reply));
    sessions.set(caller, session);
    if (size > maxRequestBytes) session.refuseAsTooLarge(message);
    else session.receive(message);
  }

  function admit(message: unknown, size: number): void {
    const { pageKey: given, id, replyTo } = Object(message);
    if (held && typeof given === 'string' && isSameToken(given, pageKey ?? '')) {
      for (const resume of held) resume();
      held = undefined;
    }
    const kept = size > maxRequestBytes ? { id, replyTo } : message;
    if (!held) receive(kept, size);
    else if (held.length < maxHeldMessages) held.push(() => receive(kept, size));
  }

  function end(caller: string): void {
    sessions.get(caller)?.close();
    sessions.delete(caller);
  }

  socket.on('message', (bytes: Buffer) => {
    const { event, data } = Object(parseJson(String(bytes)));
    if (event === extensionEvent) return admit(data, bytes.length);
    if (event === 'extClientDisconnect') end(data);
    // Nagle's algorithm delays the server's next message until this one is acknowledged, which a pong does at
    // once.
    socket.pong();
  });
  // Errors need no handling here, because a close event always follows.
  socket.on('error', () => {});
  const closed = new Promise((resolve) => socket.once('close', resolve)).then(() =>
    [...sessions.keys()].forEach(end),
  );
  await once(socket, 'open');

  return {
    closed,
    close() {
      socket.send(nativeCall(nlToken, 'app.exit', {}));
      setTimeout(() => socket.terminate(), exitWaitMs).unref();
      return closed;
    },
  };
}
