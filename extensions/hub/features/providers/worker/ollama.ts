import { z } from 'zod';
import type { Profile } from '#core/providers/profile.ts';

const timeoutMs = 3000;
const loadedSchema = z.object({
  models: z.array(z.object({ name: z.string(), context_length: z.number() })),
});

/**
 * Whether Ollama dropped the start of a prompt. It does so without a word, but the prompt that it then counts
 * fills the whole context that the model is loaded with.
 */
export async function wasPromptCut({ baseUrl, model }: Profile, promptTokens: number): Promise<boolean> {
  try {
    const address = `${baseUrl.replace(/\/v1(?:\/.*)?$|\/$/, '')}/api/ps`;
    const response = await fetch(address, { redirect: 'error', signal: AbortSignal.timeout(timeoutMs) });
    const { models } = loadedSchema.parse(await response.json());
    const loaded = models.find(({ name }) => name === model || name === `${model}:latest`);
    return loaded !== undefined && promptTokens >= loaded.context_length;
  } catch {
    // An older Ollama, or one behind a proxy, does not tell.
    return false;
  }
}
