import { answerTokens, estimateTokens } from '#core/chat/tokens.ts';
import { isWrongPath } from '#core/providers/addresses.ts';
import {
  type ProviderError,
  refusesTemperature,
  refusesToStream,
  statedOutputTokens,
} from '#core/providers/errors.ts';
import { type Protocol, vendors } from '#core/providers/vendors.ts';
import type { Question } from '../jobs.ts';

/** The parts of a request in which servers and models differ. */
export interface RequestForm {
  protocol: Protocol;
  /** Set for a server that does not support streaming. */
  nonStreaming: boolean;
  temperature?: number;
  maxOutputTokens?: number;
}

// A model's thinking counts against this limit. The SDK lowers it for a model that it knows to allow less.
const anthropicOutputTokens = 64_000;
const pictureTokens = 5000;

export function firstForm({ profile, instructions, messages, picture, exact }: Question): RequestForm {
  const { protocol } = vendors[profile.vendor];
  const form = { protocol, nonStreaming: false, temperature: exact ? 0 : undefined };
  // Only Anthropic requires a limit. Its older models refuse one that exceeds what the prompt leaves free.
  if (protocol !== 'anthropic') return form;
  const used =
    estimateTokens(instructions + messages.map(({ content }) => content).join('')) +
    (picture ? pictureTokens : 0);
  const free = Math.max(profile.contextTokens - used, answerTokens(profile.contextTokens));
  return { ...form, maxOutputTokens: Math.min(anthropicOutputTokens, free) };
}

/** The form to try next, if the server refused this one for its form alone. */
export function formAfter(refusal: ProviderError, form: RequestForm): RequestForm | undefined {
  if (form.protocol === 'completions' && isWrongPath(refusal)) return { ...form, protocol: 'responses' };
  if (!form.nonStreaming && refusesToStream(refusal)) return { ...form, nonStreaming: true };
  if (form.temperature !== undefined && refusesTemperature(refusal))
    return { ...form, temperature: undefined };
  const maxOutputTokens = statedOutputTokens(refusal);
  return maxOutputTokens && maxOutputTokens < (form.maxOutputTokens ?? 0)
    ? { ...form, maxOutputTokens }
    : undefined;
}
