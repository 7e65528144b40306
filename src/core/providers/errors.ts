import { HubError } from '../errors.ts';
import { plural } from '../text/measures.ts';

/** An error that a provider sent, as a response or inside a stream. */
export interface ProviderError {
  status?: number;
  /**
   * The body is only matched against patterns and never shown, because it may quote the key or the prompt.
   */
  body: string;
  retryAfterSeconds?: number;
}

const tooLong =
  /context.length|context (?:window|size|limit)|(?:prompt|input) is too long|\bn_ctx\b|too many tokens|maximum (?:prompt length|number of tokens)/i;
// The request exceeds the OpenAI account's tokens per minute, so retrying would never help.
const overRateLimit = /request too large/i;
const noCredit = /insufficient_quota|credit balance|billing_error/i;
// Anthropic answers 400 at a limit that the user has set, and 429 at the limit of the account's tier.
const spendLimit = /API usage limits|spend_limit_reached/i;
const blocked = /content[ _](?:filter|management|policy)|violating our usage policy/i;
// Some compatible servers answer a wrong key with 400.
const wrongKey = /api key not valid|(?:incorrect|invalid)[ _]api[ _]key/i;
const where = 'in Settings, Cloud providers';

/** Errors that local servers give, with any status, for a model that they cannot run. */
const modelErrors: [words: RegExp, cause: string, advice: string][] = [
  [/try pulling it/i, 'does not have the model', 'Fetch it with "ollama pull", or choose another'],
  [/no models? (?:is |are )?loaded/i, 'has no model loaded', 'Load one there, and choose it'],
  [
    /more system memory|out of memory|insufficient system resources/i,
    'has too little memory for the model',
    'Choose a smaller one',
  ],
];

/** Captures the context size from each server's "context too long" message. */
const statedContext =
  /(?:(?:context|prompt) length (?:is|of)(?: only)?|\bn_ctx"?:?|context size|tokens allowed|\(TPM\): Limit|(?:tokens|\+ \d+) >) ?\(?(\d{3,8})\b/i;

/** Returns the model's context size, if the error states it. */
export function statedContextTokens({ body }: ProviderError): number | undefined {
  return Number(statedContext.exec(body)?.[1]) || undefined;
}

/** OpenAI streams some models only to organisations that it has verified. */
export function refusesToStream({ status, body }: ProviderError): boolean {
  return status === 400 && /"param": ?"stream"|verified to stream|streaming is not supported/i.test(body);
}

/** Reasoning models take no temperature, and the SDK does not know every one of them. */
export function refusesTemperature({ status = 0, body }: ProviderError): boolean {
  return (status === 400 || status === 422) && /temperature/i.test(body);
}

/** Returns the most tokens that the model may write, if Anthropic refused a request for asking more. */
export function statedOutputTokens({ body }: ProviderError): number | undefined {
  return Number(/max_tokens: \d+ > (\d+)/.exec(body)?.[1]) || undefined;
}

/** `Retry-After` is a number of seconds or a date. */
export function retrySeconds(header: string | undefined, now: number): number | undefined {
  if (!header?.trim()) return undefined;
  const seconds = /^[\d.]+$/.test(header.trim()) ? Number(header) : (Date.parse(header) - now) / 1000;
  return Number.isFinite(seconds) ? Math.max(0, Math.ceil(seconds)) : undefined;
}

/** Converts a provider's error into a message that says what to do. `who` is the profile's label. */
export function explainProviderError(
  who: string,
  { status = 0, body, retryAfterSeconds }: ProviderError,
): HubError {
  const http = status ? ` (HTTP ${status})` : '';
  const when = retryAfterSeconds ? `in ${formatWait(retryAfterSeconds)}` : 'in a minute';
  const failed = (message: string): HubError => new HubError('provider_failed', `${who} ${message}`);

  if (status === 401 && body.includes('signin_url'))
    return new HubError(
      'key_refused',
      `${who} needs an account for a cloud model${http}. Run "ollama signin".`,
    );
  if (status === 401 || (status === 400 && wrongKey.test(body)))
    return new HubError('key_refused', `${who} refused the key${http}. Enter a valid key ${where}.`);
  if (status === 403)
    return new HubError(
      'key_refused',
      `${who} refused the key, or bars it from this model or region${http}. Enter a valid key, or choose another model, ${where}.`,
    );
  if (status === 402 || noCredit.test(body))
    return failed(`says that the account has no credit left${http}. Check its billing, then try again.`);
  if (spendLimit.test(body)) {
    const [, date] = /regain access on (\d{4}-\d\d-\d\d)/.exec(body) ?? [];
    return failed(
      `says that the account has reached its spending limit${http}. Raise the limit there, or wait until ${date ?? 'next month'}.`,
    );
  }
  if (blocked.test(body))
    return failed(
      `blocked the request or its answer with its content filter${http}. Ask in other words, or choose another profile.`,
    );
  if (status === 429 && !overRateLimit.test(body))
    return new HubError('rate_limited', `${who} is limiting requests${http}. Try again ${when}.`);
  if (status === 413 || status === 429 || tooLong.test(body))
    return new HubError(
      'context_too_long',
      `${who} says that the request is too long for the model. Shorten the question, or choose a model with a larger context.`,
    );
  if (status >= 300 && status < 400)
    return failed(
      `redirects to another address${http}, which is not followed. Correct the address ${where}.`,
    );
  const [, cause, advice] = modelErrors.find(([words]) => words.test(body)) ?? [];
  if (cause) return failed(`${cause}${http}. ${advice} ${where}.`);
  if (status === 404 || status === 405 || /model_not_found|invalid model|unexpected endpoint/i.test(body))
    return failed(`has no such model, or no API at that address${http}. Check both ${where}.`);
  if (/\bimage|vision|multimodal/i.test(body) && /support/i.test(body))
    return failed(`says that the model cannot read pictures${http}. Choose one that can ${where}.`);
  if (status >= 400 && status < 500)
    return failed(`did not accept the request${http}. Check the model ${where}, or try another.`);
  return failed(`failed or is overloaded${http}. Try again ${when}, or choose another profile.`);
}

function formatWait(seconds: number): string {
  return seconds <= 300 ? plural(seconds, 'second') : plural(Math.ceil(seconds / 60), 'minute');
}
