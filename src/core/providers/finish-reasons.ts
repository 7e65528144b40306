/**
 * Why an answer ended. `length`: it reached the model's limit or ours. `filtered`: the provider withheld the
 * rest. `unknown`: the provider gave a reason that is not known to mean that the answer is whole.
 * `prompt-cut`: the model was not given all that was sent.
 */
export type FinishReason = 'complete' | 'length' | 'filtered' | 'unknown' | 'prompt-cut';

// Compatible servers pass on their model's own word, such as Mistral's `model_length` or Gemini's
// `content_filter: RECITATION`.
const meanings: [RegExp, FinishReason | 'error'][] = [
  [/^(?:stop|end_turn|stop_sequence|eos|eos_token)$/i, 'complete'],
  [/error|abort|resource/i, 'error'],
  [/length|max_\w*tokens|context_window/i, 'length'],
  [/filter|refusal|recitation|safety|prohibited|blocklist|sensitive/i, 'filtered'],
];

/** `error`: the server failed, ended the stream normally, and said so only here. */
export function meaningOfFinish(stated: string): FinishReason | 'error' {
  return meanings.find(([words]) => words.test(stated))?.[1] ?? 'unknown';
}
