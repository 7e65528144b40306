import type { Check, HubEvent, Notice, Surface } from '#core/protocol/state.ts';

/** What the `start` function in a feature's `feature.ts` returns. */
export interface Feature<Handlers> {
  handlers: Handlers;
  /** Shown by `doctor` and `status`. One that has failed is also shown in the window. */
  checks?(): Check[];
  /** Ends what the feature has started. One that only answers calls has none. */
  stop?(): unknown;
}

// The ways in which a feature reaches the user. The API layer provides them.

/** Shows a notice in the window and as a desktop notification. */
export type Tell = (notice: Notice) => void;

/** Sends an event to every subscriber. */
export type Emit = (event: HubEvent) => void;

/** Has the hub's state sent to subscribers again. Naming the `only` part that has changed saves work. */
export type StateChanged = (only?: 'clip') => void;

/** Brings the window forward, on one of its surfaces. */
export type OpenWindow = (surface: Surface) => Promise<void>;
