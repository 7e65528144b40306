import type { Message } from '#core/chat/chat.ts';
import type { Model } from '#core/protocol/methods/chat.ts';
import type { Profile } from '#core/providers/profile.ts';

// What a courier and its owner say to each other.

export interface Target {
  profile: Profile;
  /** How long the provider may stay silent. */
  timeoutSeconds: number;
}

export interface Question extends Target {
  instructions: string;
  messages: Message[];
  /** A JPEG that goes with the messages. */
  picture?: Uint8Array;
}

/** The answer has grown, the provider has asked for a pause, or it has said how much its model takes. */
export type News = { text: string } | { waitSeconds: number } | { contextTokens: number };

/** `length`: the model's limit or ours cut it short. `filtered`: the provider withheld the rest. */
export type Ending = 'complete' | 'length' | 'filtered';

export interface Errands {
  ask(question: Question, report: (news: News) => void): Promise<Ending>;
  models(target: Target): Promise<Model[]>;
  /** An empty key erases the entry. */
  storeKey(entry: { account: string; key: string }): Promise<null>;
}
