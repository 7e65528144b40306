import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '#core/errors.ts';
import { type ProviderError, statedContextTokens } from '#core/providers/errors.ts';
import type { FinishReason } from '#core/providers/finish-reasons.ts';
import type { ProviderUpdate, Question } from '../jobs.ts';
import { openConnection } from './connection.ts';
import { keyOf } from './keys.ts';
import { firstForm, formAfter } from './request-form.ts';
import { streamAnswer } from './stream.ts';

const [maxRetries, maxWaitSeconds] = [2, 15];

/**
 * Asks a question, in another form if the server refuses the first, and retrying after short rate limits. It never
 * retries once text has arrived.
 */
export async function ask(
  question: Question,
  report: (update: ProviderUpdate) => void,
): Promise<FinishReason> {
  const key = await keyOf(question.profile);
  let form = firstForm(question);
  let hasBegun = false;
  const onUpdate = (update: ProviderUpdate): void => {
    hasBegun ||= 'text' in update;
    report(update);
  };
  for (let retries = 0; ; ) {
    const connection = openConnection(question);
    try {
      return await streamAnswer(question, { ...form, key, connection }, onUpdate);
    } catch (error) {
      const { refusal } = connection;
      if (!refusal || hasBegun) throw error;
      const next = formAfter(refusal, form);
      if (next) {
        form = next;
        continue;
      }
      const contextTokens = hasCode(error, 'context_too_long') && statedContextTokens(refusal);
      if (contextTokens) report({ contextTokens });
      const waitSeconds = pauseAfter(error, refusal, retries++);
      if (waitSeconds === undefined || waitSeconds > maxWaitSeconds) throw error;
      report({ waitSeconds });
      await sleep(waitSeconds * 1000);
    } finally {
      connection.close();
    }
  }
}

/** The seconds to wait before a retry, or undefined for no retry. */
function pauseAfter(
  error: unknown,
  { status = 0, retryAfterSeconds }: ProviderError,
  retries: number,
): number | undefined {
  const isDown = status >= 500 && hasCode(error, 'provider_failed');
  if (retries === maxRetries || !(isDown || hasCode(error, 'rate_limited'))) return undefined;
  if (retryAfterSeconds !== undefined) return retryAfterSeconds;
  // A failed server gets one more try, and a rate limit a longer wait each time.
  return isDown && retries > 0 ? undefined : 2 ** retries;
}
