export interface Alphabet {
  /** How many codes the network gives. */
  size: number;
  /** The code for "no new character at this step". */
  blank: number;
  letters: string[];
  /** The codes that spell each letter. */
  codes: number[][];
}

/** A node for each start of a letter's spelling. */
export interface Spelling {
  next: Map<number, Spelling>;
  /** Set where the codes so far make a whole letter. */
  letter?: string;
}

export function spellingTree({ letters, codes }: Alphabet): Spelling {
  const root: Spelling = { next: new Map() };
  for (const [index, letter] of letters.entries()) {
    if (letter === '') continue;
    let node = root;
    for (const code of codes[index] ?? []) {
      const child = node.next.get(code) ?? { next: new Map() };
      node.next.set(code, child);
      node = child;
    }
    node.letter ??= letter;
  }
  return root;
}
