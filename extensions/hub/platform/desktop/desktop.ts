import type { Content, Picture } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import type { Check, HotkeyState, Notice } from '#core/protocol/state.ts';
import type { Placement, PlacementResult, PopupRequest, Position } from '#core/protocol/window.ts';
import type { Binding } from '#core/settings/binding.ts';

export interface ClipboardWatcher {
  /**
   * Another program has copied. Nothing is read from it until `inspect` is called, and reads fail with
   * `cancelled` after a newer copy. `inherited` is true for content that was there before watching began.
   */
  copied(inspect: () => Promise<Offer>, inherited: boolean): void;
  /** A program emptied the clipboard on purpose. */
  cleared(): void;
  /** The owner exited and took the clipboard with it. `restore` does nothing after a newer copy. */
  orphaned(restore: (content: Content) => Promise<void>): void;
}

export interface Shortcut {
  verb: string;
  title: string;
  binding: Binding;
  /** Where the desktop can, it holds back the keys typed after this one until `releaseKeyboard`. */
  takesKeys?: boolean;
}

export interface Hotkey extends Shortcut {
  pressed(): void;
  /** Reports a later change of status. A desktop that asks the user answers late, and may assign other keys. */
  changed(status: HotkeyState['status'], keys?: string): void;
}

/** SmrtHub's window while it is shown by the pointer. */
export interface Popup {
  focus(): Promise<void>;
  /** Puts the window back as it was, and returns the focus. */
  close(): Promise<void>;
}

export interface Pointer extends Position {
  /** The width of all monitors in the same units, where XWayland's may differ from them. */
  desktopWidth?: number;
}

export interface Menu {
  /** Neighbours in different groups are set apart. */
  items: { id: string; title: string; group: string }[];
  chosen(id: string): void;
}

export type PickKind = 'file' | 'files' | 'folder';

export interface Desktop {
  /** There should be a desktop, but it did not answer. */
  isUnreachable?: boolean;
  /** Resolves once the watcher has been told of the clipboard's current content. */
  watchClipboard(watcher: ClipboardWatcher): Promise<void>;
  /** If the user has just pressed the copy keys, waits until the watcher has been told of that copy. */
  awaitPendingCopy(): Promise<void>;
  writeClipboard(content: Content): Promise<void>;
  /** Replaces all hotkeys, and returns the status of each. */
  registerHotkeys(hotkeys: Hotkey[]): Promise<HotkeyState['status'][]>;
  /**
   * Captures the part of the screen that the user selects. Like `pick` and `choose`, it fails with
   * `cancelled` if the user cancels.
   */
  snip(signal: AbortSignal): Promise<Picture>;
  /** Shows a file picker, and returns absolute paths. */
  pick(kind: PickKind, signal: AbortSignal, heading?: string): Promise<string[]>;
  /** Shows a list of choices, and returns the index of the chosen one. */
  choose(question: string, choices: string[], signal: AbortSignal): Promise<number>;
  /** Only Linux shows a notice's action as a button. */
  notify(notice: Notice, onAction?: (action: NonNullable<Notice['action']>) => void): void;
  /** Opens a folder, a file or an address in the user's default program. */
  open(target: string): Promise<void>;
  hasTray(): Promise<boolean>;
  /** For a desktop whose tray the native window cannot use: shows the tray's menu, or replaces it. */
  showMenu?(menu: Menu): Promise<void>;
  /** Focuses SmrtHub's window, which a web page cannot do for itself. */
  raiseWindow(): Promise<void>;
  /** Moves, sizes, hides or shows the window. `unsupported` means that the window must do so itself. */
  placeWindow(pid: number, placement: Placement): Promise<PlacementResult | 'absent' | 'unsupported'>;
  /** Shows and focuses the window at this size by the pointer. Without it, the window does so itself. */
  popUpWindow?(request: PopupRequest): Promise<Popup | undefined>;
  /** Lets the keys typed since a hotkey that `takesKeys` go to the window that has the focus now. */
  releaseKeyboard?(): void;
  keepWindowOnTop(onTop: boolean): Promise<void>;
  /** An id for the window that is in use, or that was before SmrtHub's own. */
  previousWindow(): Promise<string | undefined>;
  /** Focuses a window that `previousWindow` named, by default the one that it names now, and presses its paste keys. */
  pasteIntoPrevious(window?: string): Promise<void>;
  /** In the desktop's own coordinates. Undefined where it does not say. */
  pointerPosition(): Promise<Pointer | undefined>;
  /** Health checks that say what this adapter can and cannot do on this desktop. */
  checks(): Check[];
  /** For a desktop that grants no global hotkeys: a check whose fix tells the user how to bind them by hand. */
  bindingCheck?(shortcuts: Shortcut[]): Check | undefined;
  /** Calls back when the checks may have changed, as when the connection is lost or restored. */
  onChange?(listener: () => void): () => void;
  /** Carries out the `remedy` of the check with this name, and returns what to tell the user. */
  remedy?(check: string): Promise<string>;
  close(): void;
}
