import type { Clip } from '#core/clips/clip.ts';
import { secretKind } from '#core/clips/secrets.ts';
import { unknownSource } from '#core/clips/source.ts';
import type { Hints } from '#core/detection/hints.ts';
import type { Detection } from '#core/detection/types.ts';
import { hasCode } from '#core/errors.ts';
import { detectType } from './detect.ts';

/**
 * Detects a text clip's file type and whether it is a secret. The window and the save both reuse the result.
 */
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

/** If the model is damaged, the clip is kept without a type. `smrthub detect` reports the error. */
function detectedType(text: string, hints: Hints): Detection | undefined {
  try {
    return detectType(text, hints);
  } catch (error) {
    if (hasCode(error, 'damaged')) return undefined;
    throw error;
  }
}

/**
 * Loads the model and compiles the patterns in advance. Doing so on the first copy is slow enough to miss the
 * second.
 */
export function warmClassifier(): void {
  const text = 'a few plain words, to stand for the first copy';
  for (const each of [text, text.slice(0, 12)])
    classified({ content: { type: 'text', text: each }, source: unknownSource, at: 0 });
}
