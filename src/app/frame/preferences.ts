import { openDB } from 'idb';
import { createStore, unwrap } from 'solid-js/store';
import type { Position, Size } from '#core/protocol/window.ts';

/** The window's own state. It never holds anything from a clip. */
export interface Preferences {
  /** The window's size when it is expanded. */
  size?: Size;
  position?: Position;
  collapsed: boolean;
  railOpen: boolean;
  /** How much the window was widened when the rail was opened. */
  railGain: number;
  onTop: boolean;
  snipReads: boolean;
  welcomed: boolean;
  /** The ids of recently run commands, latest first. */
  recentActions: string[];
}

export interface PreferenceStore {
  preferences: Preferences;
  loaded: Promise<void>;
  /** Applies changes at once, and resolves when they are stored. */
  change(changes: Partial<Preferences>): Promise<void>;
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

/** Loads preferences in the background. If storage is unavailable, they last only until the window closes. */
export function createPreferences(): PreferenceStore {
  const [preferences, set] = createStore<Preferences>({ ...initial, welcomed: true });
  const opening = openDB('smrthub', 1, { upgrade: (created) => void created.createObjectStore(store) });
  const loaded = opening
    .then((database) => database.get(store, key))
    .catch(() => undefined)
    .then((stored?: Partial<Preferences>) => set({ ...initial, ...stored }));
  return {
    preferences,
    loaded,
    async change(changes) {
      set(changes);
      // The change is applied again after loading, which may have overwritten it.
      await loaded;
      set(changes);
      await opening.then((database) => database.put(store, unwrap(preferences), key)).catch(() => {});
    },
  };
}
