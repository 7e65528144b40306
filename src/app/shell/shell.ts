import type { Reply, Request } from '#core/protocol/envelope.ts';
import type { Bounds, Placement, PopupRequest, Size } from '#core/protocol/window.ts';
import type { Hub } from '../connection/hub.ts';

export interface ChannelListener {
  opened(): void;
  received(reply: Reply): void;
  /** `refused` means that trying again cannot help. */
  closed(reason: 'lost' | 'refused'): void;
}

/** The window around the page, measured in the page's pixels. */
export interface Host {
  measure(): Promise<Bounds>;
  /** A browser window ignores the limits, and a tab ignores the size too. */
  place(placement: Placement): Promise<unknown>;
  /** Returns the window height needed for a page of this height. */
  heightFor(pageHeight: number): number;
  keepOnTop(onTop: boolean): Promise<unknown>;
  isVisible(): Promise<boolean>;
  show(): Promise<void>;
  hide(): Promise<void>;
  /** Describes the window to the hub, for showing it at this size. */
  popupRequest(size: Size): PopupRequest;
  /** Called when the hub is stopping. */
  close(): void;
  /** Whether `show` can undo `hide`. */
  canReopen: boolean;
}

/** What hosts the window: the Neutralino runtime, or a browser. */
export interface Shell {
  /** Keeps a channel to the hub open, and returns the function that sends on it. */
  connect(listener: ChannelListener): (request: Request) => void;
  /** Sets up what is outside the page, such as the tray. It calls `leave` before the window closes, which says whether it may. */
  integrate(hub: Hub, leave: () => Promise<boolean>): Host;
}
