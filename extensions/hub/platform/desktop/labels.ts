// The small formats that say something about a copy, which browsers and editors offer on every system.
import { hasCode } from '#core/errors.ts';

export const maxLabelBytes = 64 * 1024;
const maxEditorDataBytes = 1024 * 1024;

/** A `data:` address can be as long as its page, and the copy is worth having without it. */
export function label<Value>(reading: Promise<Value>): Promise<Value | undefined> {
  return reading.catch((error: unknown) => {
    if (!hasCode(error, 'too_large')) throw error;
    return undefined;
  });
}

/** VS Code and its kin put JSON, in UTF-16, among Chromium's custom formats. */
export async function editorLanguage(
  readCustomData: (limit: number) => Promise<Buffer | undefined>,
): Promise<string | undefined> {
  const data = (await readCustomData(maxEditorDataBytes).catch(() => undefined))?.toString('utf16le');
  return data?.includes('vscode-editor-data') ? /"mode":"([\w+#-]{1,40})"/.exec(data)?.[1] : undefined;
}
