import { join } from 'node:path';
import type { CallContext } from '../../base/handlers.ts';
import { errorFields, type Fields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../archive/archive.ts';
import type { ChainRecord } from '../archive/chain.ts';
import { appendToLedger } from './receipts.ts';

/**
 * Appends a chain record to the encounter log, as independent evidence of it. The line holds no content, so
 * forgetting an entry never has to rewrite the log.
 */
export async function logEncounter(
  { archive, paths }: { archive: Archive; paths: Paths },
  record: ChainRecord,
  context: Pick<CallContext, 'correlationId' | 'log'>,
  about: Fields = {},
): Promise<void> {
  const { action, entryId, position, hash } = record;
  const at = new Date(record.at).toISOString();
  const line = {
    formatVersion: 1,
    at,
    action,
    id: entryId,
    position,
    hash,
    correlationId: context.correlationId,
    ...about,
  };
  const file = join(paths.encounterLog, `encounter-log-${at.slice(0, 10).replaceAll('-', '')}.ndjson`);
  try {
    await appendToLedger(archive.database, 'encounters', file, [line]);
  } catch (error) {
    // The save itself succeeded, and reporting it as failed would make the user repeat it.
    context.log.error('encounter-log.failed', errorFields(error));
  }
}
