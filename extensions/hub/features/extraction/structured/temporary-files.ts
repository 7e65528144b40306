import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { temporaryPrefix } from '../../../base/fs/temporary.ts';
import type { Paths } from '../../../base/paths.ts';

type Parts<Part> = Record<'document' | 'text', Part>;

/** A document can be far larger than a message, so `extract.store` takes it in files, which last for the call. */
export async function withTemporaryFiles<Value>(
  paths: Paths,
  content: Parts<string | Iterable<string>>,
  store: (files: Parts<string>) => Promise<Value>,
): Promise<Value> {
  const folder = await mkdtemp(temporaryPrefix(paths, 'structured'));
  try {
    const files = { document: join(folder, 'document'), text: join(folder, 'text') };
    await writeFile(files.document, content.document);
    await writeFile(files.text, content.text);
    return await store(files);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
