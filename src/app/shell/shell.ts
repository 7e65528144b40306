import type { Reply, Request } from '#core/protocol/envelope.ts';
import type { Bounds, Placement } from '#core/protocol/window.ts';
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
  /** A browser takes no limits, and a tab no size. */
  place(placement: Placement): Promise<unknown>;
  /** What `measure` gives for a page of this height. */
  heightFor(pageHeight: number): number;
  keepOnTop(onTop: boolean): Promise<unknown>;
  isVisible(): Promise<boolean>;
  show(): Promise<void>;
  hide(): Promise<void>;
  /** The hub is stopping. */
  close(): void;
  /** Whether `show` can undo `hide`. */
  canReturn: boolean;
}

/** What hosts the window: the Neutralino runtime, or a browser. */
export interface Shell {
  /** Keeps a channel to the hub open, and returns the function that sends on it. */
  connect(listener: ChannelListener): (request: Request) => void;
  /** Sets up what lives outside the page, such as the tray. `leave` is to be called before the window goes away. */
  integrate(hub: Hub, leave: () => Promise<void>): Host;
}
