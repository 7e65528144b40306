import {
  APICallError,
  InvalidResponseDataError,
  type ModelMessage,
  StreamProviderError,
  simulateStreamingMiddleware,
  streamText,
  TypeValidationError,
  wrapLanguageModel,
} from 'ai';
import { answerTokens } from '#core/chat/tokens.ts';
import { HubError } from '#core/errors.ts';
import type { ProviderError } from '#core/providers/errors.ts';
import { profileLabel } from '#core/providers/profile.ts';
import { withoutThinking } from '#core/providers/thinking.ts';
import type { Protocol } from '#core/providers/vendors.ts';
import type { FinishReason, Question } from '../jobs.ts';
import type { ProviderConnection } from './connection.ts';
import { languageModel } from './language-model.ts';

export interface RequestOptions {
  protocol: Protocol;
  key: string;
  connection: ProviderConnection;
  /** Set for a server that does not support streaming. */
  nonStreaming: boolean;
}

const maxAnswerLength = 400_000;
// Text is reported in batches, because a message per token would keep the window busy repainting.
const reportEveryMs = 50;
const finishReasons: Record<string, FinishReason> = {
  stop: 'complete',
  length: 'length',
  'content-filter': 'filtered',
};
// After an error, some compatible servers end the stream normally and report it only as the finish reason.
const errorFinishReason = /error|abort|resource/;
const emptyAnswerMessages: Record<FinishReason, string> = {
  // LM Studio gives an empty answer when the prompt overflows the context.
  complete:
    "gave an empty answer. Ask in other words, or check that the profile's context size is not above the model's.",
  length: 'ran out of room before it began to answer. Ask for less, or give the model a larger context.',
  filtered: 'declined to answer. Ask in other words, or choose another profile.',
};

/** Makes one attempt at an answer. Text that has arrived is reported even if the attempt then fails. */
export async function streamAnswer(
  question: Question,
  options: RequestOptions,
  report: (text: string) => void,
): Promise<FinishReason> {
  const { profile, instructions } = question;
  const { protocol, key, connection, nonStreaming } = options;
  const model = await languageModel(protocol, profile, key, connection.fetch);
  const result = streamText({
    model: wrapLanguageModel({ model, middleware: nonStreaming ? simulateStreamingMiddleware() : [] }),
    instructions,
    messages: messagesOf(question),
    // Only Anthropic requires a limit. Elsewhere none is set, because a model's reasoning could use it up.
    maxOutputTokens: protocol === 'anthropic' ? answerTokens(profile.contextTokens) : undefined,
    // OpenAI may keep a conversation unless it is told not to.
    providerOptions: { openai: { store: false } },
    maxRetries: 0,
    onError() {},
  });
  let [received, reported] = ['', 0];
  let finishReason: FinishReason | undefined;
  let sent: ProviderError | undefined;
  const flush = (): void => {
    const text = withoutThinking(received).slice(reported);
    reported += text.length;
    if (text) report(text);
  };
  const timer = setInterval(flush, reportEveryMs);
  try {
    for await (const part of result.stream) {
      connection.resetTimeout();
      if (part.type === 'error') throw part.error;
      if (part.type === 'finish' && errorFinishReason.test(part.rawFinishReason ?? '')) sent = { body: '' };
      // A stream that was cut off has neither a finish reason from the provider nor an end marker.
      else if (part.type === 'finish')
        finishReason =
          finishReasons[part.finishReason] ??
          (part.rawFinishReason || connection.isEnded || nonStreaming ? 'complete' : undefined);
      if (part.type === 'text-delta') received += part.text;
      if (received.length > maxAnswerLength) return 'length';
    }
  } catch (error) {
    // The SDK requires a finish reason, which some servers leave out.
    if (connection.isEnded && InvalidResponseDataError.isInstance(error)) finishReason = 'complete';
    sent = refusalIn(error);
  } finally {
    clearInterval(timer);
    flush();
  }
  if (connection.json && !nonStreaming)
    return streamAnswer(question, { ...options, nonStreaming: true }, report);
  if (!finishReason || connection.refusal) throw connection.toError(sent);
  if (reported > 0) return finishReason;
  throw new HubError('provider_failed', `${profileLabel(profile)} ${emptyAnswerMessages[finishReason]}`);
}

function messagesOf({ messages, picture }: Question): ModelMessage[] {
  if (!picture) return messages;
  return messages.map(({ content: text }) => ({
    role: 'user',
    content: [
      { type: 'file', mediaType: 'image/jpeg', data: picture },
      { type: 'text', text },
    ],
  }));
}

/** Extracts the provider's error from an error event inside a stream. */
function refusalIn(error: unknown): ProviderError | undefined {
  if (StreamProviderError.isInstance(error))
    return { status: error.statusCode, body: `${error.type} ${error.code} ${error.message}` };
  if (APICallError.isInstance(error) && error.statusCode && error.statusCode >= 400)
    return { status: error.statusCode, body: `${error.responseBody} ${error.message}` };
  // Some servers send a plain string instead of an error object.
  const bare = TypeValidationError.isInstance(error) && Object(error.value).error;
  return typeof bare === 'string' ? { body: bare } : undefined;
}
