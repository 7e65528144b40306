const [opening, closing] = ['<think>', '</think>'];

/**
 * Strips the leading `<think>` block of a local reasoning model from a partial answer. A later tag is kept as
 * text.
 */
export function withoutThinking(answer: string): string {
  const text = answer.trimStart();
  if (opening.startsWith(text)) return '';
  if (!text.startsWith(opening)) return text;
  const end = text.indexOf(closing);
  return end < 0 ? '' : text.slice(end + closing.length).trimStart();
}

/** Whether a partial answer is still inside its leading `<think>` block. */
export function isThinkingAloud(answer: string): boolean {
  return answer.trimStart().startsWith(opening) && !answer.includes(closing);
}
