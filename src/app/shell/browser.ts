import type { Shell } from './shell.ts';

const retryMs = 300;
const tokenKey = 'token';

export function browserShell(): Shell {
  // The token is removed from the URL, so that it is not bookmarked or shown.
  const given = new URLSearchParams(location.hash.slice(1)).get(tokenKey);
  if (given) sessionStorage.setItem(tokenKey, given);
  history.replaceState(null, '', location.pathname);
  addEventListener('hashchange', () => location.reload());

  return {
    connect(listener) {
      let socket: WebSocket;
      let failures = 0;

      function open(): void {
        socket = new WebSocket(`ws://${location.host}/hub?token=${sessionStorage.getItem(tokenKey)}`);
        socket.onopen = () => {
          failures = 0;
          listener.opened();
        };
        socket.onmessage = ({ data }) => {
          const message = JSON.parse(data);
          if (tokenKey in message) sessionStorage.setItem(tokenKey, message.token);
          else listener.received(message);
        };
        socket.onclose = () => {
          // A restart takes a second or two. Longer failure means that the hub is gone or rejects the token.
          listener.closed(++failures > 15 ? 'refused' : 'lost');
          setTimeout(open, failures > 15 ? retryMs * 10 : retryMs);
        };
      }

      if (sessionStorage.getItem(tokenKey)) open();
      else listener.closed('refused');
      return (request) => socket.send(JSON.stringify(request));
    },
    integrate: (hub) => ({
      measure: async () => ({ width: outerWidth, height: outerHeight, x: screenX, y: screenY }),
      async place({ size, position }) {
        if (size) resizeTo(size.width, size.height);
        if (position) moveTo(position.x, position.y);
      },
      heightFor: (pageHeight) => pageHeight + Math.max(0, outerHeight - innerHeight),
      keepOnTop: (onTop) => hub.call('window.keepOnTop', { onTop }),
      popupRequest: ({ width, height }) => ({
        size: { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) },
      }),
      isVisible: async () => true,
      // There is nothing to do here, because the hub raises the window.
      async show() {},
      // A page cannot hide its window. The hub opens a new one when it is wanted again.
      hide: async () => window.close(),
      close: () => window.close(),
      canReopen: false,
    }),
  };
}
