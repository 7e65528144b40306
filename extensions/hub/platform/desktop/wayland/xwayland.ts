import type { Check } from '#core/protocol/state.ts';
import type { X11Desktop } from '../x11/adapter.ts';

export interface Xwayland {
  /** Resolves to undefined where there is no XWayland. */
  connect(): Promise<X11Desktop | undefined>;
  /** Keeps trying to connect, and reports success like a loss. Returns the checks that apply meanwhile. */
  awaitReturn(): Check[];
  close(): void;
}

const retryMs = 2000;

/** Connecting may start XWayland, so the connection is made only when needed. */
export function createXwayland(onLost: () => void): Xwayland {
  let connecting: Promise<X11Desktop | undefined> | undefined;
  let isClosed = false;
  let retrying: NodeJS.Timeout | undefined;
  const xwayland: Xwayland = {
    async connect() {
      if (!process.env.DISPLAY || isClosed) return undefined;
      connecting ??= import('../x11/adapter.ts')
        .then(({ connectX11 }) => connectX11(onLost))
        .catch(() => {
          connecting = undefined;
          return undefined;
        });
      return connecting;
    },
    awaitReturn() {
      if (!process.env.DISPLAY) return [];
      retrying = setInterval(
        async () => (await xwayland.connect()) && !isClosed && onLost(),
        retryMs,
      ).unref();
      return [
        {
          name: 'connection',
          status: 'failed',
          detail: 'XWayland does not answer.',
          fix: 'SmrtHub connects when it is back.',
        },
      ];
    },
    close() {
      clearInterval(retrying);
      isClosed = true;
      void connecting?.then((desktop) => desktop?.close());
    },
  };
  return xwayland;
}
