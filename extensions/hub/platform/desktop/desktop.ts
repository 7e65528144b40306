import type { Content, Picture } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import type { Check, HotkeyState, Notice } from '#core/protocol/state.ts';
import type { Placement, PlacementResult } from '#core/protocol/window.ts';
import type { Binding } from '#core/settings/binding.ts';

export interface ClipboardWatcher {
  /**
   * Another program copied. Nothing is asked of it until `inspect`; an offer that a later copy overtakes
   * fails with `cancelled`. `inherited` marks what was already there when watching began.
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
}

export interface Hotkey extends Shortcut {
  pressed(): void;
  /** For a desktop that asks the user, and so answers late and perhaps with other keys. */
  changed(status: HotkeyState['status'], keys?: string): void;
}

export type PickKind = 'file' | 'files' | 'folder';

export interface Desktop {
  /** Resolves once whatever is on the clipboard has been announced. */
  watchClipboard(watcher: ClipboardWatcher): Promise<void>;
  /** Resolves once a copy that the user has only just asked for has been announced. */
  awaitPendingCopy(): Promise<void>;
  writeClipboard(content: Content): Promise<void>;
  /** Replaces all hotkeys, and gives the outcome of each. */
  registerHotkeys(hotkeys: Hotkey[]): Promise<HotkeyState['status'][]>;
  /** The part of the screen that the user selects. Like the two below, it fails with `cancelled` if they back out. */
  snip(signal: AbortSignal): Promise<Picture>;
  /** The absolute paths of what the user picks. */
  pick(kind: PickKind, signal: AbortSignal, heading?: string): Promise<string[]>;
  /** The index of the user's choice. */
  choose(question: string, choices: string[], signal: AbortSignal): Promise<number>;
  notify(notice: Notice): void;
  /** Opens a folder, a file or an address in the user's default program. */
  open(target: string): Promise<void>;
  hasTray(): Promise<boolean>;
  /** Gives SmrtHub's own window the focus, which a page may not take for itself. */
  raiseWindow(): Promise<void>;
  /** `unsupported`: the window must place itself. */
  placeWindow(pid: number, placement: Placement): Promise<PlacementResult | 'absent' | 'unsupported'>;
  keepWindowOnTop(onTop: boolean): Promise<void>;
  /** Returns the focus to the program that had it before SmrtHub, and presses its paste keys. */
  pasteIntoPrevious(): Promise<void>;
  /** What this adapter can and cannot do here. */
  checks(): Check[];
  /** Where the desktop grants no hotkeys: the lines with which the user binds them. */
  bindingCheck?(shortcuts: Shortcut[]): Check | undefined;
  close(): void;
}
