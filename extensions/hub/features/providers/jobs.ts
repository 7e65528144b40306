import type { Message } from '#core/chat/chat.ts';
import type { Model } from '#core/protocol/methods/chat.ts';
import type { FinishReason } from '#core/providers/finish-reasons.ts';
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
  /** For a transcription: asks for temperature 0, and takes no ending for complete unless the provider says so. */
  exact?: boolean;
}

/** More of the answer, the start of the model's thinking, a wait before a retry, or the real context size. */
export type ProviderUpdate =
  { text: string } | { thinking: true } | { waitSeconds: number } | { contextTokens: number };

export interface ProviderJobs {
  ask(question: Question, report: (update: ProviderUpdate) => void): Promise<FinishReason>;
  models(target: ProviderTarget): Promise<Model[]>;
  /** An empty key erases the entry. */
  storeKey(entry: { account: string; key: string }): Promise<null>;
}
