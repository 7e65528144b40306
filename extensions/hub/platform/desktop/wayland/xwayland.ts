import type { X11Desktop } from '../x11/adapter.ts';

export interface Xwayland {
  /** Resolves to undefined where there is no XWayland. */
  connect(): Promise<X11Desktop | undefined>;
  close(): void;
}

/** Connecting may start XWayland, so the connection is made only when needed. */
export function createXwayland(onLost: () => void): Xwayland {
  let connecting: Promise<X11Desktop | undefined> | undefined;
  let isClosed = false;
  return {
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
    close() {
      isClosed = true;
      void connecting?.then((desktop) => desktop?.close());
    },
  };
}
