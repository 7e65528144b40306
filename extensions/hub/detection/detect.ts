import { sampleOf } from '#core/detection/sample.ts';
import { type Detection, detectionOf } from '#core/detection/types.ts';
import { valueType } from '#core/detection/values.ts';

export function detectType(
  text: string,
  _hints: { title?: string; editorLanguage?: string } = {},
): Detection {
  const sample = sampleOf(text);
  return detectionOf((sample.filled.length > 0 && valueType(sample)) || 'text.plain', 1);
}
