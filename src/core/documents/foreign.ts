import { HubError } from '../errors.ts';
import { parseJson } from '../text/json.ts';

export interface ForeignDocument {
  /** The JSON to save. JSON that arrived as text is kept verbatim, so that large numbers lose no digits. */
  json: string;
  /** The text to index for search. */
  text: string;
  /** The source file that the document names. */
  file?: string;
}

const maxDepth = 100;
const textKey = /^(?:text|full_?text|content)$/i;

/** Validates a document from another program, which may use any schema, and collects its text. */
export function readForeignDocument(given: string | object): ForeignDocument {
  const value = typeof given === 'string' ? parseJson(given.trim()) : given;
  if (typeof value !== 'object' || value === null || Array.isArray(value) || Object.keys(value).length === 0)
    throw new HubError('bad_request', 'The document must be a JSON object with something in it.');
  checkDepth(value, 1);
  const { file } = value as { file?: unknown };
  return {
    json: `${typeof given === 'string' ? given.trim() : JSON.stringify(value)}\n`,
    text: textsIn(value).join('\n'),
    file: typeof file === 'string' && file && file.length <= 4096 ? file : undefined,
  };
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > maxDepth)
    throw new HubError('too_large', `The document is nested more than ${maxDepth} deep. Flatten it.`);
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}

/**
 * Collects the texts in a JSON value. An object's own text replaces its children's, which would repeat it.
 */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  const own = Object.entries(value).find(
    ([key, text]) => textKey.test(key) && typeof text === 'string' && text,
  );
  return own ? [own[1]] : Object.values(value).flatMap(textsIn);
}
