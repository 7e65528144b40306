import { statSync } from 'node:fs';
import type { Recognise } from '#core/documents/ink.ts';
import { withoutMisreadings } from '#core/ocr/foreign.ts';
import type { OcrSetup } from '../messages.ts';
import type { Recogniser } from '../ocr/recogniser.ts';

interface CacheEntry {
  users: number;
  loaded: Promise<Recogniser>;
}

// The default languages, and the same with one that a picture called for.
const maxIdle = 2;
/** The least recently used comes first. */
const cache = new Map<string, CacheEntry>();

/**
 * Makes the recogniser for one document. Nothing loads until it is used. When a picture turns out to be in the script
 * of another installed language, that language is read too, from that picture on.
 */
export function recogniserFor({ engine, models: given, modelsByScript }: OcrSetup): Recognise {
  let models = given;
  const recognise: Recognise = async (picture, options) => {
    const used = models;
    const found = await withEngine(engine, used, (loaded) => loaded.recognise(picture, options));
    const wanted = (found.foreign ?? []).flatMap(({ script }) => modelsByScript[script] ?? []);
    models = [...new Set([...wanted, ...models])];
    if (models.length > used.length) return recognise(picture, options);
    // What its own language could not read is only unreadable.
    const foreign = found.foreign?.filter(({ script }) => !modelsByScript[script]);
    return withoutMisreadings({ ...found, foreign });
  };
  return recognise;
}

export function warmRecogniser({ engine, models }: OcrSetup): Promise<void> {
  return withEngine(engine, models, (loaded) => loaded.warm());
}

async function withEngine<Value>(
  engine: OcrSetup['engine'],
  models: string[],
  task: (loaded: Recogniser) => Promise<Value>,
): Promise<Value> {
  // A language that was added again has a new file under the same name.
  const key = JSON.stringify([engine, models.map((model) => [model, statSync(model).mtimeMs])]);
  const entry = cache.get(key) ?? {
    users: 0,
    loaded: import('../ocr/engines.ts').then(({ createEngine }) => createEngine(engine, models)),
  };
  cache.delete(key);
  cache.set(key, entry);
  entry.users++;
  for (const [otherKey, other] of [...cache].slice(0, -maxIdle)) {
    if (other.users > 0) continue;
    cache.delete(otherKey);
    other.loaded.then((loaded) => loaded.close()).catch(() => {});
  }
  try {
    return await task(await entry.loaded);
  } finally {
    entry.users--;
  }
}
