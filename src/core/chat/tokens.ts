/**
 * Estimates tokens on the high side, since models use different tokenisers. Digits and non-Latin scripts cost
 * more.
 */
export function estimateTokens(text: string): number {
  let tokens = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
    if (code > 0x7f) tokens += code < 0x900 ? 0.6 : 1.2;
    else tokens += isLetter || code === 32 ? 0.26 : 0.8;
  }
  return Math.ceil(tokens);
}

/** The part of a model's context that is kept free for its thinking and its answer. */
export function answerTokens(contextTokens: number): number {
  return Math.min(32_000, Math.floor(contextTokens / 4));
}
