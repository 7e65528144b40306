import { HubError } from '#core/errors.ts';
import { apiRoots, isWrongPath } from '#core/providers/addresses.ts';
import { explainProviderError, type ProviderError, retrySeconds } from '#core/providers/errors.ts';
import { profileLabel } from '#core/providers/profile.ts';
import { plural } from '#core/text/measures.ts';
import type { ProviderTarget } from '../jobs.ts';
import { detectJsonBody, textOf, untilEndMark, watchChunks } from './bodies.ts';

/** The HTTP connection for one request to a provider. It times out when the provider sends nothing. */
export interface ProviderConnection {
  /** Throws on any status but success. It follows no redirects, because they would forward the API key. */
  fetch: typeof fetch;
  /** Call this when the provider makes progress. Keep-alive pings do not count. */
  resetTimeout(): void;
  /** While a model thinks unseen, pings are all that it sends, so they count as progress. */
  isThinking?: boolean;
  /** The provider's error response, if it sent one. */
  refusal?: ProviderError;
  /** Set once the stream's end marker has arrived. */
  isEnded?: true;
  /**
   * Set if the provider answered with plain JSON instead of a stream. `fetch` then replays it without a new
   * request.
   */
  json?: string;
  /**
   * Builds the error that describes why the request failed. `sent` is an error that arrived inside the
   * stream.
   */
  toError(sent?: ProviderError): HubError;
  close(): void;
}

const maxRefusalBytes = 64 * 1024;
const maxThinkingMs = 30 * 60_000;

const unreachable: [RegExp, string][] = [
  [/^ECONNREFUSED/, 'refused the connection. Start its server, or check the address.'],
  [/^(?:ENOTFOUND|EAI_)/, 'was not found. Check the address and your connection.'],
  [/CERT|SSL|TLS|SIGNATURE/, 'has a certificate or encryption that cannot be trusted. Check the address.'],
];

export function openConnection({ profile, timeoutSeconds }: ProviderTarget): ProviderConnection {
  const providerName = profileLabel(profile);
  const idleTimeout = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let [answer, networkCode]: [Response?, string?] = [];
  const isStream = (): boolean => answer?.headers.get('content-type')?.includes('event-stream') ?? false;

  const started = performance.now();

  function keepAlive(): void {
    if (connection.isThinking && performance.now() - started < maxThinkingMs) timer?.refresh();
  }

  async function send(address: string, options?: RequestInit): Promise<Response | undefined> {
    connection.refusal = answer = undefined;
    answer = await fetch(address, { ...options, redirect: 'manual', signal: idleTimeout.signal }).catch(
      (error: Error) => {
        networkCode = String(Object(error.cause).code);
        throw error;
      },
    );
    if (answer.ok) return answer;
    connection.refusal = {
      status: answer.status,
      retryAfterSeconds: retrySeconds(answer.headers.get('retry-after') ?? undefined, Date.now()),
      body: await textOf(answer, maxRefusalBytes).catch(() => ''),
    };
    return undefined;
  }

  /** LM Studio and OpenRouter send some errors with a success status. */
  function takeJson(json: string): void {
    const { error } = JSON.parse(json);
    if (error)
      connection.refusal = { status: Number.isInteger(error.code) ? error.code : undefined, body: json };
    else connection.json = json;
  }

  const connection: ProviderConnection = {
    async fetch(address, options) {
      if (connection.json) return new Response(connection.json);
      timer = setTimeout(() => idleTimeout.abort(), timeoutSeconds * 1000);
      const path = String(address).slice(profile.baseUrl.length);
      for (const root of apiRoots(profile.baseUrl)) {
        const response = await send(root + path, options);
        if (response)
          return untilEndMark(detectJsonBody(watchChunks(response, keepAlive), takeJson), () => {
            connection.isEnded = true;
          });
        if (connection.refusal && !isWrongPath(connection.refusal)) break;
      }
      throw connection.toError();
    },
    resetTimeout: () => timer?.refresh(),
    toError(sent) {
      connection.refusal ??= sent;
      const failed = (message: string): HubError =>
        new HubError('provider_failed', `${providerName} ${message}`);
      if (connection.refusal) return explainProviderError(providerName, connection.refusal);
      if (idleTimeout.signal.aborted)
        return new HubError(
          'timed_out',
          `${providerName} sent nothing for ${plural(timeoutSeconds, 'second')}. Try again, or raise providers.timeoutSeconds for a slow model.`,
        );
      if (isStream() && !connection.isEnded)
        return failed('broke off before the answer was complete. Try again.');
      if (answer) return failed('did not answer as its API should. Check the address and the vendor.');
      const [, cause = 'cannot be reached. Check the address and your connection, then try again.'] =
        unreachable.find(([pattern]) => pattern.test(networkCode ?? '')) ?? [];
      return failed(cause);
    },
    close: () => clearTimeout(timer),
  };
  return connection;
}
