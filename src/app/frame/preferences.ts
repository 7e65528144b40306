import { type IDBPDatabase, openDB } from 'idb';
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

// The window must not wait for ever on a store that is locked or broken.
const patienceMs = 3000;

async function read(): Promise<{ database?: IDBPDatabase; stored?: Partial<Preferences> }> {
  const database = await openDB('smrthub', 1, {
    upgrade: (created) => void created.createObjectStore(store),
  });
  return { database, stored: await database.get(store, key) };
}

/** Where storage is refused, the window works and forgets. */
export async function loadPreferences(): Promise<Remembered> {
  const { database, stored } = await new Promise<Awaited<ReturnType<typeof read>>>((resolve) => {
    read().then(resolve, () => resolve({}));
    setTimeout(() => resolve({}), patienceMs);
  });
  const [now, set] = createStore<Preferences>({ ...initial, ...stored });
  return {
    now,
    async change(some) {
      set(some);
      await database?.put(store, unwrap(now), key).catch(() => {});
    },
  };
}
