// Reads the small clipboard formats that describe a copy, such as its source address or its editor's
// language.
import { hasCode } from '#core/errors.ts';

export const maxMetadataBytes = 64 * 1024;
const maxEditorDataBytes = 1024 * 1024;

/**
 * Treats oversized metadata as absent. A `data:` address can be as long as its page, and must not cost the
 * copy.
 */
export function optionalMetadata<Value>(reading: Promise<Value>): Promise<Value | undefined> {
  return reading.catch((error: unknown) => {
    if (!hasCode(error, 'too_large')) throw error;
    return undefined;
  });
}

/** VS Code and its forks put the language in a Chromium custom format, as JSON in UTF-16. */
export async function editorLanguage(
  readCustomData: (limit: number) => Promise<Buffer | undefined>,
): Promise<string | undefined> {
  const data = (await readCustomData(maxEditorDataBytes).catch(() => undefined))?.toString('utf16le');
  return data?.includes('vscode-editor-data') ? /"mode":"([\w+#-]{1,40})"/.exec(data)?.[1] : undefined;
}
