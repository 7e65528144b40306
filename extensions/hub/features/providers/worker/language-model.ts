import type { LanguageModel } from 'ai';
import type { Profile } from '#core/providers/profile.ts';
import type { Protocol } from '#core/providers/vendors.ts';

/**
 * The address and the key are always passed, so that the SDK never reads them from its own environment
 * variables.
 */
export async function languageModel(
  protocol: Protocol,
  { vendor, baseUrl, model }: Profile,
  apiKey: string,
  fetch: typeof globalThis.fetch,
): Promise<Exclude<LanguageModel, string>> {
  const options = { baseURL: baseUrl, apiKey, fetch };
  if (protocol === 'anthropic') return (await import('@ai-sdk/anthropic')).createAnthropic(options)(model);
  if (protocol === 'responses')
    return (await import('@ai-sdk/openai')).createOpenAI(options).responses(model);
  if (vendor === 'openai') return (await import('@ai-sdk/openai')).createOpenAI(options).chat(model);
  const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
  return createOpenAICompatible({ ...options, name: 'compatible', includeUsage: vendor === 'ollama' })(model);
}
