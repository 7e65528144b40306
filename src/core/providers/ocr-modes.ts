import type { Page } from '../documents/document.ts';
import type { PageInk } from '../documents/ink.ts';
import { HubError } from '../errors.ts';

export const ocrModes = ['local-only', 'local-first', 'cloud-first', 'cloud-only'] as const;

export type OcrMode = (typeof ocrModes)[number];

const [highConfidence, legibleConfidence] = [0.8, 0.6];

/** Returns the OCR mode that a caller's flags select, if any. */
export function requestedOcrMode(switches: Partial<Record<OcrMode, boolean>>): OcrMode | undefined {
  const [mode, other] = ocrModes.filter((name) => switches[name]);
  if (other) throw new HubError('usage', `Give only one of --${mode} and --${other}.`);
  return mode;
}

/** Whether local OCR found nothing, or has low confidence in what it found. */
export function hasLowConfidence({ blocks }: Page): boolean {
  return confidenceOf(blocks) < highConfidence;
}

/** Whether local OCR read enough to tell the page's orientation. */
export function isLegible({ words }: PageInk): boolean {
  return confidenceOf(words) >= legibleConfidence;
}

function confidenceOf(texts: { text: string; confidence: number }[]): number {
  const length = texts.reduce((sum, { text }) => sum + text.length, 0);
  return texts.reduce((sum, { text, confidence }) => sum + (text.length * confidence) / length, 0) || 0;
}
