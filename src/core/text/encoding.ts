const sampleBytes = 4096;

/** Detects a Unicode encoding from a byte-order mark, or UTF-16 from its pattern of zero bytes. */
export function markedEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, sampleBytes) >> 1;
  let even = 0;
  let odd = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[pair * 2], bytes[pair * 2 + 1]];
    if (first === 0 && second !== 0) even++;
    if (second === 0 && first !== 0) odd++;
  }
  // A single zero byte may just be a C string's terminator.
  const enough = Math.max(2, pairs / 20);
  if (odd >= enough && odd > even * 4) return 'utf-16le';
  if (even >= enough && even > odd * 4) return 'utf-16be';
  return undefined;
}

/** Decodes UTF-16 or valid UTF-8. Returns undefined for anything else. */
export function decodeUnicode(bytes: Uint8Array): string | undefined {
  const marked = markedEncoding(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes bytes in the named encoding. Returns undefined if the label is unknown. */
export function decodeAs(label: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(label).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Tells a decoded binary file from text by its control characters. */
export function looksBinary(text: string): boolean {
  const sample = text.slice(0, sampleBytes);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is counted
  const controls = sample.match(/[\x00-\x06\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return controls > Math.max(1, sample.length / 100);
}
