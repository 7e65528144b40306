import type { Check } from '#core/protocol/state.ts';
import type { Pointer } from '../desktop.ts';

export interface AppWindow {
  id: string;
  app: string;
  title: string;
  pid: number;
  isFocused: boolean;
}

/** Wayland hides other programs' windows and takes no input from programs, so each compositor has its own way. */
export interface Compositor {
  /** How it is asked, for `doctor`. */
  means: string;
  /** Lists the windows, most recently focused first. */
  windows(): Promise<AppWindow[]>;
  focus(window: AppWindow): Promise<unknown>;
  /** Presses Ctrl+V, or Ctrl+Shift+V. */
  pressPaste(withShift: boolean): Promise<void>;
  pasteCheck(): Check;
  modifiersAreUp?(): Promise<boolean>;
  pointer?(): Promise<Pointer>;
}
