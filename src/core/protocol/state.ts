import type { ClipView } from '../clips/view.ts';
import type { EntryType } from '../entries.ts';
import type { SaveFormat } from '../saving/options.ts';
import type { Settings } from '../settings/definitions.ts';
import type { HotkeyName } from '../settings/hotkeys.ts';
import type { Job } from './extraction.ts';

export interface Space {
  id: string;
  name: string;
  root: string;
  active: boolean;
  /** What text is saved as, unless it is code or data. */
  format: SaveFormat;
}

export interface HotkeyState {
  name: HotkeyName;
  verb: string;
  binding: string;
  /** `taken`: another program holds it. `unavailable`: this desktop or keyboard cannot give it. */
  status: 'registered' | 'taken' | 'unavailable' | 'off';
}

export interface Check {
  name: string;
  status: 'ok' | 'warning' | 'failed';
  detail: string;
  fix?: string;
}

export interface Collection {
  items: { title: string; sourceName: string; type: EntryType }[];
}

/** A part of the window that an action opens. */
export type Surface =
  | { name: 'save-as' }
  | { name: 'search'; query: string }
  | { name: 'settings'; page?: string }
  | { name: 'result'; id: string; title: string };

/** All that the window shows. It is pushed on subscription and after every change. */
export interface HubState {
  clip: ClipView;
  paused: boolean;
  appearance: { theme: Settings['appearance.theme']; contrast: Settings['appearance.contrast'] };
  /** The active one. */
  space: Space | null;
  spaces: Space[];
  hotkeys: HotkeyState[];
  jobs: Job[];
  /** Null when not collecting. */
  collection: Collection | null;
  /** Standing problems, as sentences for the user. */
  problems: string[];
}

export interface Notice {
  level: 'info' | 'error';
  title: string;
  message: string;
}

export interface Events {
  state: HubState;
  notice: Notice;
  'entries-changed': null;
  surface: Surface;
  window: { command: 'show' | 'toggle' | 'close' };
}

export type HubEvent = { [Name in keyof Events]: { event: Name; data: Events[Name] } }[keyof Events];
