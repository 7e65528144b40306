import type { Message } from '#core/chat/chat.ts';
import type { Model } from '#core/protocol/methods/chat.ts';
import type { Profile } from '#core/providers/profile.ts';

// The types of the messages between the provider worker and the process that starts it.

export interface Target {
  profile: Profile;
  /** How long to wait while the provider sends nothing. */
  timeoutSeconds: number;
}

export interface Question extends Target {
  instructions: string;
  messages: Message[];
  /** A JPEG that goes with the messages. */
  picture?: Uint8Array;
}

/** An update during a request: more of the answer, a wait before a retry, or the model's real context size. */
export type News = { text: string } | { waitSeconds: number } | { contextTokens: number };

/**
 * Why an answer ended. `length`: it reached the model's limit or ours. `filtered`: the provider withheld the
 * rest.
 */
export type Ending = 'complete' | 'length' | 'filtered';

export interface Errands {
  ask(question: Question, report: (news: News) => void): Promise<Ending>;
  models(target: Target): Promise<Model[]>;
  /** An empty key erases the entry. */
  storeKey(entry: { account: string; key: string }): Promise<null>;
}
