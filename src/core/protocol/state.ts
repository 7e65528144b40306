import type { ChatKind } from '../chat/chat.ts';
import type { ClipView } from '../clips/view.ts';
import type { EntryType } from '../entries.ts';
import type { VendorName } from '../providers/vendors.ts';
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
  /** Whether the source, title and time of each save are recorded in the folder, for other machines. */
  sharing: boolean;
  /** Its disk is unplugged, or its folder is gone. */
  offline?: true;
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
  /** The label of a button that lets SmrtHub fix it, through `hub.remedy`. */
  remedy?: string;
}

export interface Collection {
  items: { title: string; sourceName: string; type: EntryType }[];
}

/** How a collection of `count` copies would be saved. */
export interface CollectionSuggestion {
  title: string;
  folder: string;
  format: Exclude<SaveFormat, 'text'>;
  count: number;
}

/** The vendor and profile that a link selects on the providers page. */
export interface ProviderTarget {
  vendor?: VendorName;
  profile?: string;
  failure?: 'invalid_vendor' | 'vendor_not_found' | 'profile_not_found';
}

/** A view of the window that an action can open. */
export type Surface =
  | { name: 'save-as'; copiedAt?: number; collection?: CollectionSuggestion }
  | { name: 'search'; query: string }
  | { name: 'settings'; page?: string; target?: ProviderTarget }
  | { name: 'chat'; kind: ChatKind; sessionId?: string }
  | { name: 'result'; id: string; title: string };

export interface UpdateNews {
  /** `offer` asks the user to agree to updates. A `rejected` version did not come up healthy. */
  kind: 'offer' | 'ready' | 'updated' | 'rejected';
  title: string;
  /** For `ready` and `updated`, what changed. */
  detail: string;
}

/** All that the window shows. It is pushed on subscription and after every change. */
export interface HubState {
  clip: ClipView;
  paused: boolean;
  appearance: { theme: Settings['appearance.theme']; contrast: Settings['appearance.contrast'] };
  /** The active space. */
  space: Space | null;
  spaces: Space[];
  hotkeys: HotkeyState[];
  jobs: Job[];
  /** Null when not collecting. */
  collection: Collection | null;
  /** The next entry to paste and how many are queued, or null if none is. */
  pasteQueue: { next: string; length: number } | null;
  /** News about updates that the user has not dismissed. */
  update: UpdateNews | null;
  /** Ongoing problems, as sentences for the user. */
  problems: string[];
  /** The archive's key is missing, so nothing is read or stored. */
  locked?: true;
}

export interface Notice {
  /** A warning says that something was done only in part, or will do harm unless the user acts. */
  level: 'info' | 'warning' | 'error';
  title: string;
  message: string;
  /** An action to offer as a button, on desktops whose notifications have them. */
  action?: { label: string; verb: string; args: Record<string, string> };
}

export interface Events {
  state: HubState;
  notice: Notice;
  'entries-changed': null;
  /** Sent when a session, a transcript or a provider profile changes. */
  'chats-changed': null;
  surface: Surface;
  /** `quick-paste-only` goes to a window that was opened for quick paste, and hides it afterwards. */
  window: { command: 'show' | 'toggle' | 'close' | 'quick-paste' | 'quick-paste-only' };
}

export type HubEvent = { [Name in keyof Events]: { event: Name; data: Events[Name] } }[keyof Events];
