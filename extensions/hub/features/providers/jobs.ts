import type { Message } from '#core/chat/chat.ts';
import type { Model } from '#core/protocol/methods/chat.ts';
import type { Profile } from '#core/providers/profile.ts';

// The types of the messages between the provider worker and the process that starts it.

export interface ProviderTarget {
  profile: Profile;
  /** How long to wait while the provider sends nothing. */
  timeoutSeconds: number;
}

export interface Question extends ProviderTarget {
  instructions: string;
  messages: Message[];
  /** A JPEG that goes with the messages. */
  picture?: Uint8Array;
}

/** An update during a request: more of the answer, a wait before a retry, or the model's real context size. */
export type ProviderUpdate = { text: string } | { waitSeconds: number } | { contextTokens: number };

/**
 * Why an answer ended. `length`: it reached the model's limit or ours. `filtered`: the provider withheld the
 * rest.
 */
export type FinishReason = 'complete' | 'length' | 'filtered';

export interface ProviderJobs {
  ask(question: Question, report: (update: ProviderUpdate) => void): Promise<FinishReason>;
  models(target: ProviderTarget): Promise<Model[]>;
  /** An empty key erases the entry. */
  storeKey(entry: { account: string; key: string }): Promise<null>;
}
