import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '#core/errors.ts';
import { isWrongPath } from '#core/providers/addresses.ts';
import { type ProviderError, refusesToStream, statedContextTokens } from '#core/providers/errors.ts';
import { vendors } from '#core/providers/vendors.ts';
import type { FinishReason, ProviderUpdate, Question } from '../jobs.ts';
import { openConnection } from './connection.ts';
import { keyOf } from './keys.ts';
import { streamAnswer } from './stream.ts';

const [maxRetries, maxWaitSeconds] = [2, 15];

/**
 * Asks a question, falling back to another protocol if needed and retrying after short rate limits. It never
 * retries once text has arrived.
 */
export async function ask(
  question: Question,
  report: (update: ProviderUpdate) => void,
): Promise<FinishReason> {
  const key = await keyOf(question.profile);
  let { protocol } = vendors[question.profile.vendor];
  let [nonStreaming, hasBegun] = [false, false];
  const onText = (text: string): void => {
    hasBegun = true;
    report({ text });
  };
  for (let retries = 0; ; ) {
    const connection = openConnection(question);
    try {
      return await streamAnswer(question, { protocol, key, connection, nonStreaming }, onText);
    } catch (error) {
      const { refusal } = connection;
      if (!refusal || hasBegun) throw error;
      if (protocol === 'completions' && isWrongPath(refusal)) {
        protocol = 'responses';
        continue;
      }
      if (!nonStreaming && refusesToStream(refusal)) {
        nonStreaming = true;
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

/**
 * The seconds to wait before a retry, or undefined for no retry. A server error without Retry-After is
 * retried once.
 */
function pauseAfter(
  error: unknown,
  { status = 0, retryAfterSeconds }: ProviderError,
  retries: number,
): number | undefined {
  const isDown = status >= 500 && hasCode(error, 'provider_failed');
  if (retries === maxRetries || !(isDown || hasCode(error, 'rate_limited'))) return undefined;
  return retryAfterSeconds ?? (isDown && retries === 0 ? 1 : undefined);
}
