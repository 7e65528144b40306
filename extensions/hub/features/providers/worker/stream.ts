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
import { HubError } from '#core/errors.ts';
import type { ProviderError } from '#core/providers/errors.ts';
import { type FinishReason, meaningOfFinish } from '#core/providers/finish-reasons.ts';
import { profileLabel } from '#core/providers/profile.ts';
import { isThinkingAloud, withoutThinking } from '#core/providers/thinking.ts';
import type { ProviderUpdate, Question } from '../jobs.ts';
import type { ProviderConnection } from './connection.ts';
import { languageModel } from './language-model.ts';
import { wasPromptCut } from './ollama.ts';
import type { RequestForm } from './request-form.ts';

export interface RequestOptions extends RequestForm {
  key: string;
  connection: ProviderConnection;
}

const maxAnswerLength = 400_000;
// Text is reported in batches, because a message per token would keep the window busy repainting.
const reportEveryMs = 50;
const emptyAnswerMessages: Record<FinishReason, string> = {
  // LM Studio gives an empty answer when the prompt overflows the context.
  complete:
    "gave an empty answer. Ask in other words, or check that the profile's context size is not above the model's.",
  length: 'ran out of room before it began to answer. Ask for less, or give the model a larger context.',
  filtered: 'declined to answer. Ask in other words, or choose another profile.',
  'prompt-cut': "was sent more than its model is loaded to take. Lower the profile's context size.",
  unknown: 'stopped before it began to answer. Try again, or choose another profile.',
};

/** Makes one attempt at an answer. Text that has arrived is reported even if the attempt then fails. */
export async function streamAnswer(
  question: Question,
  options: RequestOptions,
  report: (update: ProviderUpdate) => void,
): Promise<FinishReason> {
  const { profile, instructions } = question;
  const { protocol, key, connection, nonStreaming } = options;
  const model = await languageModel(protocol, profile, key, connection.fetch);
  const result = streamText({
    model: wrapLanguageModel({ model, middleware: nonStreaming ? simulateStreamingMiddleware() : [] }),
    instructions,
    messages: messagesOf(question),
    temperature: options.temperature,
    maxOutputTokens: options.maxOutputTokens,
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
    if (text) report({ text });
    else if (reported === 0 && isThinkingAloud(received)) startThinking();
  };
  let promptTokens: number | undefined;
  let hasThought = false;
  const startThinking = (): void => {
    connection.isThinking = true;
    if (!hasThought) report({ thinking: true });
    hasThought = true;
  };
  // A stream that was cut off has neither a finish reason from the provider nor an end marker.
  const unstatedReason = (): FinishReason | undefined => {
    if (!connection.isEnded && !nonStreaming) return undefined;
    return question.exact ? 'unknown' : 'complete';
  };
  const timer = setInterval(flush, reportEveryMs);
  try {
    for await (const part of result.stream) {
      connection.resetTimeout();
      if (part.type === 'error') throw part.error;
      if (part.type === 'reasoning-start') startThinking();
      if (part.type === 'reasoning-end') connection.isThinking = false;
      if (part.type === 'finish') {
        promptTokens = part.totalUsage.inputTokens;
        const meaning = meaningOf(part);
        if (meaning === 'error') sent = { body: '' };
        else finishReason = meaning ?? unstatedReason();
      }
      if (part.type === 'text-delta') {
        connection.isThinking = false;
        received += part.text;
      }
      if (received.length > maxAnswerLength) return 'length';
    }
  } catch (error) {
    // The SDK requires a finish reason, which some servers leave out.
    if (connection.isEnded && InvalidResponseDataError.isInstance(error)) finishReason = unstatedReason();
    sent = refusalIn(error);
  } finally {
    clearInterval(timer);
    flush();
  }
  if (
    finishReason &&
    promptTokens &&
    profile.vendor === 'ollama' &&
    (await wasPromptCut(profile, promptTokens))
  )
    finishReason = 'prompt-cut';
  if (connection.json && !nonStreaming)
    return streamAnswer(question, { ...options, nonStreaming: true }, report);
  if (!finishReason || connection.refusal) throw connection.toError(sent);
  if (reported > 0) return finishReason;
  throw new HubError('provider_failed', `${profileLabel(profile)} ${emptyAnswerMessages[finishReason]}`);
}

/** The provider's own word decides. The SDK's is for Responses, which has no word for a normal end, and for refusals. */
function meaningOf({
  finishReason,
  rawFinishReason,
}: {
  finishReason: string;
  rawFinishReason?: string;
}): FinishReason | 'error' | undefined {
  if (finishReason === 'content-filter') return 'filtered';
  if (rawFinishReason) return meaningOfFinish(rawFinishReason);
  return finishReason === 'stop' ? 'complete' : undefined;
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
