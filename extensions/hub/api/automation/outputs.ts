import { randomBytes, randomUUID } from 'node:crypto';
import { readForeignDocument } from '#core/documents/foreign.ts';
import type { Call } from '#core/protocol/client.ts';
import type { StoredOutput } from '#core/protocol/extraction.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import { localTimestamp } from '#core/text/time.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { withTemporaryFiles } from '../../features/extraction/structured/temporary-files.ts';

/** Saves a document sent by another program in the same place as those that SmrtHub extracts. */
export async function saveOutput(
  { paths, call }: { paths: Paths; call: Call },
  { document, text, origin, runId = randomUUID(), requestId = timeBasedId() }: ParsedParams<'output.save'>,
  { signal }: CallContext,
): Promise<StoredOutput> {
  const read = readForeignDocument(document);
  const about = { origin: origin ?? read.file, runId, requestId };
  return withTemporaryFiles(paths, { document: read.json, text: text ?? read.text }, (files) =>
    call('extract.store', { ...files, ...about }, { signal }),
  );
}

function timeBasedId(): string {
  return `${localTimestamp(Date.now()).replace(/[-.]/g, '').replace(' ', '-')}-${randomBytes(4).toString('hex')}`;
}
