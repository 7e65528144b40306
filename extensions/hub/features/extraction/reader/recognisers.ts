import type { Recognise } from '#core/documents/ink.ts';
import type { createRecogniser } from '../ocr/recogniser.ts';

interface Held {
  users: number;
  loaded?: Promise<ReturnType<typeof createRecogniser>>;
}

const held = new Map<string, Held>();

/** Lends the recogniser of some languages. It loads on first use, and goes when other languages are wanted. */
export async function withRecogniser<Value>(
  models: string[],
  task: (recogniser: { recognise: Recognise; warm(): Promise<void> }) => Promise<Value>,
): Promise<Value> {
  const key = models.join('\0');
  for (const [otherKey, other] of held) {
    if (otherKey === key || other.users > 0) continue;
    held.delete(otherKey);
    other.loaded?.then((recogniser) => recogniser.close()).catch(() => {});
  }
  const entry = held.get(key) ?? { users: 0 };
  held.set(key, entry);
  const load = (): NonNullable<Held['loaded']> =>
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
