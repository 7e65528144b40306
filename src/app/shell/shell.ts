import type { Reply, Request } from '#core/protocol/envelope.ts';
import type { Events } from '#core/protocol/state.ts';
import type { Hub } from '../connection/hub.ts';

export interface ChannelListener {
  opened(): void;
  received(reply: Reply): void;
  /** `refused` means that trying again cannot help. */
  closed(reason: 'lost' | 'refused'): void;
}

/** What hosts the window: the Neutralino runtime, or a browser. */
export interface Shell {
  /** Keeps a channel to the hub open, and returns the function that sends on it. */
  connect(listener: ChannelListener): (request: Request) => void;
  obey(command: Events['window']['command']): Promise<void>;
  /** Sets up what lives outside the page, such as the tray. */
  integrate(hub: Hub): void;
}
