import type { Clip } from '#core/clips/clip.ts';
import { secretKind } from '#core/clips/secrets.ts';
import { detectType } from '../detection/detect.ts';

/** Works out, once, what kind of text a clip holds. The window shows it and the save reuses it. */
export function classified(clip: Clip, editorLanguage?: string): Clip {
  const { content, source } = clip;
  if (content.type !== 'text' && content.type !== 'table') return clip;
  const title = source.type === 'unknown' ? undefined : `${source.name} ${source.path}`.trim();
  return {
    ...clip,
    detection: detectType(content.text, { title, editorLanguage }),
    secret: secretKind(content.text),
  };
}
