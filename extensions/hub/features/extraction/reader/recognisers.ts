import { statSync } from 'node:fs';
import { median } from '#core/collections.ts';
import type { GreyPicture, Recognise, Recognised } from '#core/documents/ink.ts';
import { languagesOfScript } from '#core/documents/languages.ts';
import { heightOf } from '#core/geometry/rect.ts';
import {
  isChineseAfterAll,
  isMostlyUncertain,
  isScriptInDoubt,
  withoutMisreadings,
  withScript,
} from '#core/ocr/foreign.ts';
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
  let detected: string | undefined;

  async function scriptOf(
    picture: GreyPicture,
    { foreign = [], words }: Recognised,
  ): Promise<string | undefined> {
    const { detectScript } = await import('../ocr/script-detector.ts');
    const script = await detectScript(picture, median([...foreign, ...words].map(heightOf)));
    return script && languagesOfScript(script).length > 0 ? script : undefined;
  }

  return async (picture, options) => {
    const read = (used: string[]): Promise<Recognised> =>
      withEngine(engine, used, (loaded) => loaded.recognise(picture, options));
    const lacking = (scripts: string[], used: string[]): string[] =>
      [...new Set(scripts.flatMap((script) => modelsByScript[script] ?? []))].filter(
        (model) => !used.includes(model),
      );
    const own = models;
    const first = await read(own);
    let added = lacking(
      (first.foreign ?? []).map(({ script }) => script),
      own,
    );
    let found = added.length > 0 ? await read([...added, ...own]) : first;
    if (found !== first && isChineseAfterAll(first, found)) [added, found] = [[], first];

    if (isScriptInDoubt(first) && (found === first || isMostlyUncertain(found))) {
      detected ??= await scriptOf(picture, first);
      if (detected && !modelsByScript[detected]) return withoutMisreadings(withScript(first, detected));
      const instead = lacking(detected ? [detected] : [], [...added, ...own]);
      if (instead.length > 0) [added, found] = [instead, await read([...instead, ...own])];
    }
    models = [...new Set([...added, ...models])];
    // What its own language could not read is only unreadable.
    const foreign = found.foreign?.filter(({ script }) => !modelsByScript[script]);
    return withoutMisreadings({ ...found, foreign });
  };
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
