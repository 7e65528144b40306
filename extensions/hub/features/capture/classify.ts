import type { Clip } from '#core/clips/clip.ts';
import { secretKind } from '#core/clips/secrets.ts';
import { unknownSource } from '#core/clips/source.ts';
import type { Hints } from '#core/detection/hints.ts';
import type { Detection } from '#core/detection/types.ts';
import { hasCode } from '#core/errors.ts';
import { detectType } from './detect.ts';

/** Works out, once, what kind of text a clip holds. The window shows it and the save reuses it. */
export function classified(clip: Clip, editorLanguage?: string): Clip {
  const { content, source } = clip;
  if (content.type !== 'text' && content.type !== 'table') return clip;
  const title = source.type === 'unknown' ? undefined : `${source.name} ${source.path}`.trim();
  return {
    ...clip,
    detection: detectedType(content.text, { title, editorLanguage }),
    secret: secretKind(content.text),
  };
}

/** A damaged model costs the type, never the clip. `smrthub detect` names the fault. */
function detectedType(text: string, hints: Hints): Detection | undefined {
  try {
    return detectType(text, hints);
  } catch (error) {
    if (hasCode(error, 'damaged')) return undefined;
    throw error;
  }
}

/** The first text loads the model and compiles the patterns, which takes long enough for the next copy to slip past. */
export function warmClassifier(): void {
  const text = 'a few plain words, to stand for the first copy';
  for (const each of [text, text.slice(0, 12)])
    classified({ content: { type: 'text', text: each }, source: unknownSource, at: 0 });
}
