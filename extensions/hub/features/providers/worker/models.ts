import { z } from 'zod';
import type { Model } from '#core/protocol/methods/chat.ts';
import { profileSchema } from '#core/providers/profile.ts';
import { vendors } from '#core/providers/vendors.ts';
import type { ProviderTarget } from '../jobs.ts';
import { textOf } from './bodies.ts';
import { openConnection } from './connection.ts';
import { keyOf } from './keys.ts';

const maxListBytes = 16 * 1024 * 1024;

const contextSize = profileSchema.shape.contextTokens.optional().catch(undefined);

const modelsSchema = z.array(
  z.object({
    id: z.string(),
    // Anthropic, vLLM and OpenRouter each have their own name for the context size.
    max_input_tokens: contextSize,
    max_model_len: contextSize,
    context_length: contextSize,
    // Only Anthropic reports this.
    capabilities: z
      .object({ image_input: z.object({ supported: z.boolean() }) })
      .optional()
      .catch(undefined),
  }),
);

// Together answers with the bare list, and Ollama with null when it has no models.
const listSchema = z.union([
  modelsSchema,
  z.object({ data: modelsSchema.nullable() }).transform(({ data }) => data ?? []),
]);

/** Requests the list of models directly, because the SDK has no call for it. */
export async function listModels(target: ProviderTarget): Promise<Model[]> {
  const { vendor, baseUrl } = target.profile;
  const key = await keyOf(target.profile);
  const [path, headers]: [string, Record<string, string>] =
    vendors[vendor].protocol === 'anthropic'
      ? ['models?limit=1000', { 'x-api-key': key, 'anthropic-version': '2023-06-01' }]
      : ['models', key ? { Authorization: `Bearer ${key}` } : {}];
  const connection = openConnection(target);
  try {
    const response = await connection.fetch(`${baseUrl}/${path}`, { headers });
    const models = listSchema.parse(JSON.parse(await textOf(response, maxListBytes)));
    return models
      .map(({ id, capabilities, ...sizes }) => ({
        id,
        contextTokens: sizes.max_input_tokens ?? sizes.max_model_len ?? sizes.context_length,
        vision: capabilities?.image_input.supported,
      }))
      .sort((a, b) => a.id.localeCompare(b.id));
  } catch {
    throw connection.toError();
  } finally {
    connection.close();
  }
}
