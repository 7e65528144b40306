import { extensionEvent, extensionId, nativeCall, type Request } from '#core/protocol/envelope.ts';

/**
 * Opens a second socket for requests. Neutralino's server leaves Nagle's algorithm on, so on one socket each
 * reply would wait 40 ms behind the server's acknowledgement of the request.
 */
export function openRequestSocket(): Promise<(request: Request) => void> {
  // Neutralino's library keeps the token in session storage across page reloads.
  const accessToken = window.NL_TOKEN || (sessionStorage.getItem('NL_TOKEN') ?? '');
  const pageKey = new URLSearchParams(location.hash.slice(1)).get('key');
  const socket = new WebSocket(`ws://127.0.0.1:${window.NL_PORT}?connectToken=${accessToken.split('.')[1]}`);
  const send = (request: Request): void => {
    const message = { extensionId, event: extensionEvent, data: { ...request, pageKey } };
    socket.send(nativeCall(accessToken, 'extensions.dispatch', message));
  };
  return new Promise((resolve) => socket.addEventListener('open', () => resolve(send)));
}
