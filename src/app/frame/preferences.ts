import { openDB } from 'idb';
import { createStore, unwrap } from 'solid-js/store';
import type { Position, Size } from '#core/protocol/window.ts';

/** The window's own state. It never holds anything from a clip. */
export interface Preferences {
  /** When expanded. */
  size?: Size;
  position?: Position;
  collapsed: boolean;
  railOpen: boolean;
  /** How far opening the rail could widen the window. */
  railGain: number;
  onTop: boolean;
  snipReads: boolean;
  welcomed: boolean;
  /** Keys of listings, latest first. */
  recentActions: string[];
}

export interface Remembered {
  now: Preferences;
  loaded: Promise<void>;
  /** Resolves when it is stored. */
  change(some: Partial<Preferences>): Promise<void>;
}

const initial: Preferences = {
  collapsed: false,
  railOpen: false,
  railGain: 0,
  onTop: false,
  snipReads: true,
  welcomed: false,
  recentActions: [],
};

const [store, key] = ['window', 'preferences'];

/** The window is drawn while they load. Where storage is refused, it works and forgets. */
export function createPreferences(): Remembered {
  const [now, set] = createStore<Preferences>({ ...initial, welcomed: true });
  const opening = openDB('smrthub', 1, { upgrade: (created) => void created.createObjectStore(store) });
  const loaded = opening
    .then((database) => database.get(store, key))
    .catch(() => undefined)
    .then((stored?: Partial<Preferences>) => set({ ...initial, ...stored }));
  return {
    now,
    loaded,
    async change(some) {
      set(some);
      // Again, in case loading has just undone it.
      await loaded;
      set(some);
      await opening.then((database) => database.put(store, unwrap(now), key)).catch(() => {});
    },
  };
}
