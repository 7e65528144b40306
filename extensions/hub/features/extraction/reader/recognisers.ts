import type { Recognise } from '#core/documents/ink.ts';
import type { createRecogniser } from '../ocr/recogniser.ts';

interface CacheEntry {
  users: number;
  loaded?: Promise<ReturnType<typeof createRecogniser>>;
}

const cache = new Map<string, CacheEntry>();

/** Runs a task with the recogniser for some languages. It loads on first use, and is closed when other languages are wanted. */
export async function withRecogniser<Value>(
  models: string[],
  task: (recogniser: { recognise: Recognise; warm(): Promise<void> }) => Promise<Value>,
): Promise<Value> {
  const key = models.join('\0');
  for (const [otherKey, other] of cache) {
    if (otherKey === key || other.users > 0) continue;
    cache.delete(otherKey);
    other.loaded?.then((recogniser) => recogniser.close()).catch(() => {});
  }
  const entry = cache.get(key) ?? { users: 0 };
  cache.set(key, entry);
  const load = (): NonNullable<CacheEntry['loaded']> =>
    (entry.loaded ??= import('../ocr/recogniser.ts').then((module) => module.createRecogniser(models)));

  entry.users++;
  try {
    return await task({
      recognise: async (picture, options) => (await load()).recognise(picture, options),
      warm: async () => (await load()).warm(),
    });
  } finally {
    entry.users--;
  }
}
